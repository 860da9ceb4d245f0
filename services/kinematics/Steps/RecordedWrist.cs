using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.ArmUse;
using Biomech.Numerics;

namespace Biomech.Kinematics.Steps;

/// <summary>A wrist's seconds, with the recording that they came from.</summary>
/// <param name="StartS">On the recording's own clock.</param>
internal sealed record RecordedWrist(Recording Recording, ArmUseSettings Settings, WristDetails Details, Wrist Seconds, double StartS)
{
    public static async Task<RecordedWrist> LoadAsync(StepContext context, RecordingInput input, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(input.Upstream, ArmUseSteps.Wrist, cancellation);
        if (output?.SeriesNamed(WristStep.CountsSeries) is not { } counts || output.SeriesNamed(WristStep.WearSeries) is not { } wear)
        {
            throw new InvalidOperationException($"{context.Input.Step} was started without the wrist of '{input.Recording.Id}'.");
        }

        var wearChannels = await context.Store.LoadAsync(wear, cancellation);
        var lengths = Magnitude.Of(await context.Store.LoadAsync(counts, cancellation));
        var seconds = new Wrist(lengths, wearChannels[0], wearChannels.ElementAtOrDefault(1));
        return new(input.Recording, input.Settings.Kinematics.ArmUse, output.DetailsAs<WristDetails>(), seconds, counts.StartS);
    }

    public static string NamesOf(IEnumerable<RecordedWrist> wrists) =>
        string.Join(" and ", wrists.Select(wrist => $"'{wrist.Recording.Id}'"));

    /// <summary>How long after this wrist another starts, give or take whole days. Without clocks, their files start together.</summary>
    public double ClocksApartS(RecordedWrist other) => Details.HasStartOfDayS && other.Details.HasStartOfDayS
        ? other.Details.StartOfDayS - Details.StartOfDayS
        : other.StartS + other.Settings.ClockOffsetS - StartS - Settings.ClockOffsetS;
}
