using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Cycles;
using Biomech.Testing;

namespace Biomech.EmgProcessing.Tests.Muscles;

public class ReferenceRecordingTests
{
    [Fact]
    public async Task Muscle_TypedInAnotherCase_GivesItsContractionAndItsFlags()
    {
        double[] envelope = [1, 2, 3, 2];
        var grid = await new StepBench().AddSignalAsync(SignalKind.Envelope, "envelopes", "mV", 1, envelope);
        grid.Doubts.Add(new SignalDoubt { Flag = "clipped", Channel = "Triceps", StartS = 2, EndS = 3 });
        var channel = new EmgChannel { Muscle = "Triceps", IsUsable = true };
        var reference = new ReferenceRecording(grid, [channel], [envelope], [new Trial { StartS = 0, EndS = 4 }]);

        var contraction = Assert.Single(reference.ContractionsOf("triceps"));

        Assert.Equal(envelope, contraction.Envelope);
        Assert.Equal(["clipped"], contraction.Flags);
    }
}
