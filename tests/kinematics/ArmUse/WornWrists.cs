using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Steps;
using Biomech.Testing;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Kinematics.Tests.ArmUse;

/// <summary>One participant's wrists, given as counts for each second, and the step that compares them.</summary>
internal sealed class WornWrists
{
    public const int Hour = 3600;
    public const int Day = 24 * Hour;

    /// <summary>In place of counts: the sensor is off the wrist.</summary>
    public const double Off = -1;

    private readonly MemoryChunkStore _store = new();
    private readonly StepInput _input = new() { Step = ArmUseSteps.ArmUse.Id };

    public Participant Participant { get; init; } = new() { Affected = Side.Left };

    /// <summary>Whether the body is in a bout of activity, which holds for about half of all half-minutes, in no pattern.</summary>
    public static bool IsBusy(int timeS) => Math.Sin(Math.Pow(timeS / 30, 2)) > 0;

    /// <param name="startS">From the first day's midnight, as is the time that <paramref name="countsAt"/> is given.</param>
    /// <param name="clockErrorS">How far its clock is ahead. Null for a file without one.</param>
    public async Task AddAsync(Side side, int startS, int endS, Func<int, double> countsAt, int? clockErrorS = 0, string time = "pre")
    {
        double[] counts = [.. Enumerable.Range(startS, endS - startS).Select(countsAt)];
        var details = new WristDetails();
        if (clockErrorS is { } errorS)
        {
            details.StartOfDayS = (startS + errorS) % Day;
        }

        Task<Signal> SaveAsync(string name, Func<double, double> valueOf) =>
            _store.SaveSeriesAsync(name, "", (0, 1), [("", [.. counts.Select(valueOf)])], CancellationToken.None);
        var output = new StepOutput { Details = Any.Pack(details) };
        output.Series.Add(await SaveAsync(WristStep.CountsSeries, value => Math.Max(value, 0)));
        output.Series.Add(await SaveAsync(WristStep.WearSeries, value => value == Off ? 0 : 1));
        var stored = await _store.SaveMessageAsync(output, CancellationToken.None);
        _input.Recordings.Add(new RecordingInput
        {
            Recording = new Recording { Id = $"{side}-{time}", Side = side, Participant = Participant, Labels = { ["time"] = time } },
            Upstream = { new Upstream { Step = ArmUseSteps.Wrist.Id, Output = stored } },
        });
    }

    /// <param name="settings">Under <c>kinematics.arm_use</c>.</param>
    public Task<StepOutput> RunAsync(params string[] settings)
    {
        foreach (var input in _input.Recordings)
        {
            var overrides = SettingAssignments.Parse([.. settings.Select(setting => $"kinematics.arm_use.{setting}")]);
            input.Settings = SettingsLayers.Resolve(input.Recording, overrides);
        }

        return new ArmUseStep().RunAsync(new StepContext(_input, _store, 1), CancellationToken.None);
    }
}
