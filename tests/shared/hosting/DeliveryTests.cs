using Biomech.Hosting.Bus;

namespace Biomech.Hosting.Tests;

public sealed class DeliveryTests
{
    private static readonly Polly.ResiliencePipeline Impatient = Delivery.ResendingAfter(TimeSpan.FromMilliseconds(20));

    [Fact]
    public async Task Message_NeverConfirmed_IsSentAgainUntilItIs()
    {
        var attempts = 0;
        Task Send(CancellationToken attempt) => ++attempts < 3 ? new TaskCompletionSource().Task : Task.CompletedTask;

        await Delivery.RepeatAsync(Impatient, Send, TestContext.Current.CancellationToken);

        Assert.Equal(3, attempts);
    }

    [Fact]
    public async Task Message_Refused_IsNotSentAgain()
    {
        var patient = Delivery.ResendingAfter(TimeSpan.FromMinutes(1));

        await Assert.ThrowsAsync<IOException>(
            () => Delivery.RepeatAsync(patient, _ => throw new IOException(), TestContext.Current.CancellationToken));
    }
}
