using Polly;
using Polly.Timeout;

namespace Biomech.Gateway.Planning;

/// <summary>A broker that dies before it confirms a message leaves the client waiting for good. Sending twice is harmless.</summary>
internal static class Delivery
{
    private static readonly ResiliencePipeline Insisting = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<TimeoutRejectedException>(),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.Zero,
        })
        .AddTimeout(TimeSpan.FromSeconds(10))
        .Build();

    /// <summary>Sends until the broker confirms, refuses, or the token is cancelled.</summary>
    public static async Task ConfirmedAsync(Func<CancellationToken, Task> send, CancellationToken cancellation) =>
        await Insisting.ExecuteAsync(
            async attempt =>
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
            },
            cancellation);
}
