using Biomech.Contracts.V1;

namespace Biomech.EndToEnd.Tests.Signals;

/// <summary>Plants one fault, at a seeded place and size, and compares every outcome with that of the same recording without it.</summary>
public sealed class PlantedFaultTests
{
    private static readonly int Seeds =
        int.TryParse(Environment.GetEnvironmentVariable("BIOMECH_TEST_FAULT_SEEDS"), out var seeds) ? seeds : 2;

    private static readonly SignalKind[] Kinds =
    [
        SignalKind.Emg, SignalKind.EmgArray, SignalKind.Envelope, SignalKind.Force, SignalKind.Angle, SignalKind.Marker,
        SignalKind.Orientation, SignalKind.Acc, SignalKind.Gyr,
    ];

    public static TheoryData<SignalKind, string> Cases =>
    [
        .. from kind in Kinds from fault in (string[])["zeros", "frozen", "dead", "spike", "blank"] select (kind, fault),
        (SignalKind.Emg, "clipped"), (SignalKind.Envelope, "clipped"), (SignalKind.Force, "clipped"),
        (SignalKind.Emg, "rectified"), (SignalKind.Emg, "unit"), (SignalKind.EmgArray, "unit"), (SignalKind.Angle, "unit"),
        (SignalKind.Marker, "unit"), (SignalKind.Acc, "unit"),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Fault_IsNamed_AndFlagsOnlyWhatItTouches(SignalKind kind, string fault)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var recording = new MadeUpRecording(kind, seed);
            var (cleanTimeline, clean) = await recording.AnalyseAsync();
            var touched = Plant(fault, recording, new Random(seed));

            var (timeline, outcomes) = await recording.AnalyseAsync();

            Assert.Empty(cleanTimeline.Warnings);
            var messages = timeline.Quality.Select(check => $"{check.Finding} {check.Remedy}");
            Assert.Contains(messages, message => message.Contains(recording.Target.Name) && message.Contains(WordFor(fault)));
            foreach (var (signal, trial) in timeline.Signals.SelectMany(_ => timeline.Trials.Skip(1), (signal, trial) => (signal, trial)))
            {
                var isTouched = (signal.Kind == kind || fault == "rectified") && signal.Name == recording.Target.Name
                    && touched.Contains(trial.Repetition);
                Assert.Equal(isTouched, signal.FlagsWithin(trial.StartS, trial.EndS).Any());
            }

            Assert.True(clean.Count > 0 || kind == SignalKind.EmgArray);

            // The time at which a joint that never moves has its peak is chance.
            outcomes.RemoveAll(outcome => outcome.Key is { Measure: "peak_angle_time", Target: not "elbow_flexion" });
            Assert.All(outcomes, outcome => Compare(outcome, clean.Find(other => other.Key.Equals(outcome.Key)), recording, touched));
        }
    }

    [Theory]
    [InlineData("clipped", "clipped")]
    [InlineData("frozen", "missing_samples")]
    public async Task SpoiltReference_FlagsWhatIsNormalisedByIt(string fault, string flag)
    {
        var recording = new MadeUpRecording(SignalKind.Emg, seed: 1);
        var spoilt = Assert.Single(Plant(fault, recording, new Random(1)));

        var (_, outcomes) = await recording.AnalyseAsync("emg-processing.normalisation=mvc", "emg-processing.reference_task=bend");

        var others = outcomes.FindAll(outcome => outcome.Key.Repetition > 0 && outcome.Key.Repetition != spoilt);
        Assert.Equal(
            ["biceps mean_activity", "biceps peak_activity"],
            others.Where(outcome => outcome.Flags.Contains(flag) && !outcome.Key.Target.Contains('/'))
                .Select(outcome => $"{outcome.Key.Target} {outcome.Key.Measure}").Distinct().Order());
    }

    [Fact]
    public async Task ColumnThatEndsASliverEarly_KeepsItsValues_AndCountsAsNoLoss()
    {
        var recording = new MadeUpRecording(SignalKind.Emg, seed: 1);
        var (_, clean) = await recording.AnalyseAsync();
        recording.Target.Channels[0].AsSpan(^220).Fill(double.NaN);

        var (timeline, outcomes) = await recording.AnalyseAsync();

        static double LastMean(List<Outcome> all) =>
            all.Last(outcome => outcome.Key is { Measure: "mean_activity", Target: "biceps" }).Value;
        Assert.Equal(LastMean(clean), LastMean(outcomes), 0.001 * LastMean(clean));
        Assert.Empty(timeline.Warnings);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.03)]
    [InlineData(0.06)]
    public async Task CoarseEmgOnAnOffset_IsNoFault(double stepMv)
    {
        var recording = new MadeUpRecording(SignalKind.Emg, seed: 2);
        var values = recording.Target.Channels[0];
        Array.ConvertAll(values, value => 1.65 + (stepMv * Math.Round(value / stepMv))).CopyTo(values, 0);

        Assert.Empty((await recording.AnalyseAsync()).Timeline.Warnings);
    }

    [Theory]
    [InlineData(SignalKind.Orientation, 0.001)]
    [InlineData(SignalKind.Orientation, 0.0005)]
    [InlineData(SignalKind.Marker, 0.001)]
    [InlineData(SignalKind.Angle, 0.2)]
    [InlineData(SignalKind.Force, 0.25)]
    [InlineData(SignalKind.Gyr, 0.0125)]
    public async Task RoundedSignal_ThatStandsStillAtRest_IsNoFault(SignalKind kind, double step)
    {
        var recording = new MadeUpRecording(kind, seed: 2);
        foreach (var values in recording.Target.Channels)
        {
            Array.ConvertAll(values, value => step * Math.Round(value / step)).CopyTo(values, 0);
        }

        Assert.Empty((await recording.AnalyseAsync()).Timeline.Warnings);
    }

    private static void Compare(Outcome outcome, Outcome clean, MadeUpRecording recording, int[] touched)
    {
        var isFlagged = outcome.Flags.Except(clean?.Flags ?? []).Any();

        // A burst's bounds are set against the whole recording's rest, and on a slow taper any other sample of that rest moves them.
        var share = outcome.Key.Measure is "activation_onset" or "activation_offset" or "active_share" ? 0.1 : 0.02;
        var isNear = clean is not null && Math.Abs(outcome.Value - clean.Value) <= share * (Math.Abs(clean.Value) + ScaleOf(clean));
        Assert.True(isFlagged || !outcome.HasValue || isNear, $"It was {clean?.Value} without the fault.");

        // An inertial sensor's orientation is integrated, so a fault in one trial may reach the others.
        var isIntegrated = recording.Target.Kind is SignalKind.Acc or SignalKind.Gyr;
        var isUntouched = outcome.Key.Target == "twin" || (outcome.Key.Repetition > 0 && !touched.Contains(outcome.Key.Repetition));
        Assert.False(isUntouched && !isIntegrated && (isFlagged || outcome.HasValue != clean.HasValue), "It is untouched.");
    }

    /// <summary>What a value near zero is compared with.</summary>
    private static double ScaleOf(Outcome outcome) => outcome.Key.Unit switch
    {
        "deg" or "%" => 50,
        "s" => 2,
        "" => 1,
        _ => 0,
    };

    private static string WordFor(string fault) => fault switch
    {
        "dead" => "frozen",
        "blank" => "lost",
        "unit" => "its unit",
        _ => fault,
    };

    /// <summary>Returns the repetitions that it touches.</summary>
    private static int[] Plant(string fault, MadeUpRecording recording, Random random)
    {
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        var trial = random.Next(MadeUpRecording.Trials);
        int IndexAt(double withinS) => (int)((MadeUpRecording.FirstTrialS + (trial * MadeUpRecording.TrialS) + withinS) * recording.RateHz);
        var startS = Between(0.7, 1.3);
        var stretch = IndexAt(startS)..IndexAt(startS + Between(0.15, 1));
        var channels = recording.Target.Channels;
        var range = channels.Max(values => values.Max() - values.Min());
        var isEmg = recording.Target.Kind is SignalKind.Emg or SignalKind.EmgArray;
        var spikeSize = Between(3, 20) * (random.Next(2) == 0 ? range : -range) * (recording.Target.Kind == SignalKind.Acc ? 2 : 1);
        var spike = stretch.Start..(stretch.Start.Value + random.Next(1, 4));
        var clipShare = Between(0.4, 0.7);
        foreach (var values in channels)
        {
            var limit = clipShare * values[IndexAt(0)..IndexAt(MadeUpRecording.TrialS)].Max();
            var held = values[stretch.Start];
            (Range Where, Func<double, double> Change) planted = fault switch
            {
                "zeros" => (stretch, _ => 0),
                "blank" => (stretch, _ => double.NaN),
                "frozen" => (stretch, _ => held),
                "dead" => (stretch.Start.., _ => held),
                "spike" => (spike,
                    value => value + (recording.Target.Kind == SignalKind.Angle ? Math.Clamp(spikeSize / 10, -150, 150) : spikeSize)),
                "rectified" => (.., Math.Abs),
                "unit" => (.., value => value * (recording.Target.Kind == SignalKind.Angle ? 180 / Math.PI : 1000)),

                // The amplifier's limit lies above the other trials, and this one is strong enough to reach it.
                _ => (IndexAt(0.3)..IndexAt(MadeUpRecording.TrialS - 0.3), value => 5 * Math.Clamp(value, isEmg ? -limit : 0, limit)),
            };
            Array.ConvertAll(values[planted.Where], planted.Change.Invoke).CopyTo(values.AsSpan(planted.Where));
        }

        var all = Enumerable.Range(1, MadeUpRecording.Trials);
        return fault switch
        {
            "rectified" or "unit" => [.. all],
            "dead" => [.. all.Skip(trial)],
            _ => [trial + 1],
        };
    }
}
