using MassTransit;
using Polly;
using Polly.Timeout;

namespace Biomech.Hosting.Bus;

/// <summary>
/// The one way to send or publish, with every time limit on the broker's answer. A broker that dies before it confirms a message
/// leaves the client waiting for good, and sending twice is harmless. It wraps the whole call, because MassTransit runs its own
/// send filters before the wait for the confirmation begins.
/// </summary>
public static class Delivery
{
    /// <summary>How long a user waits for a request to come back from the broker.</summary>
    public static readonly TimeSpan RequestLimit = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan HintLimit = TimeSpan.FromSeconds(2);
    private static readonly ResiliencePipeline Resending = ResendingAfter(TimeSpan.FromSeconds(10));

    /// <summary>Sends until the broker confirms or refuses, or the token is cancelled.</summary>
    public static Task SendConfirmedAsync<T>(this ISendEndpointProvider bus, Uri queue, T message, CancellationToken cancellation)
        where T : class => DeliverAsync(() => bus.GetSendEndpoint(queue), message, cancellation);

    /// <summary>Publishes until the broker confirms or refuses, or the token is cancelled.</summary>
    public static Task PublishConfirmedAsync<T>(this IPublishEndpointProvider bus, T message, CancellationToken cancellation)
        where T : class => DeliverAsync(bus.GetPublishSendEndpoint<T>, message, cancellation);

    /// <summary>For news that its reader also finds on a timer: gives up soon, and never fails.</summary>
    public static async Task PublishHintAsync<T>(this IPublishEndpointProvider bus, T message, CancellationToken cancellation)
        where T : class
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(HintLimit);
        await bus.PublishConfirmedAsync(message, deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    internal static ResiliencePipeline ResendingAfter(TimeSpan attemptLimit) => new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<TimeoutRejectedException>(),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.Zero,
        })
        .AddTimeout(attemptLimit)
        .Build();

    internal static async Task RepeatAsync(ResiliencePipeline resending, Func<CancellationToken, Task> send, CancellationToken cancellation)
    {
        async ValueTask AttemptAsync(CancellationToken attempt)
        {
            try
            {
                await send(attempt).WaitAsync(attempt);
            }
            catch (Exception) when (attempt.IsCancellationRequested)
            {
                // MassTransit may report its cancelled attempt as a fault of the connection.
                throw new OperationCanceledException(attempt);
            }
        }

        await resending.ExecuteAsync(AttemptAsync, cancellation);
    }

    private static Task DeliverAsync<T>(Func<Task<ISendEndpoint>> findEndpoint, T message, CancellationToken cancellation)
        where T : class
    {
        async Task SendAsync(CancellationToken attempt)
        {
            var endpoint = await findEndpoint();
            await endpoint.Send(message, attempt);
        }

        return RepeatAsync(Resending, SendAsync, cancellation);
    }
}
