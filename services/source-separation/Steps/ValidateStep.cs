using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.SourceSeparation.Muscles;
using Google.Protobuf.WellKnownTypes;
using MathNet.Numerics.Statistics;

namespace Biomech.SourceSeparation.Steps;

internal sealed class ValidateStep : IStep
{
    private const string Topic = "Muscle validation";
    private const double SignificanceLevel = RelabellingTest.SignificanceLevel;

    public StepDefinition Definition => SourceSeparationSteps.Validate;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var all = new List<IdentifiedRun>();
        foreach (var input in context.Input.Recordings)
        {
            all.Add(await IdentifiedRun.LoadAsync(context, input, cancellation));
        }

        var output = new StepOutput();
        var details = new MuscleValidation();
        foreach (var runs in all.GroupBy(run => run.Session).Select(session => session.ToList()))
        {
            var session = Summarise(runs, await HoldOutAsync(context, runs, cancellation), cancellation);
            details.Sessions.Add(session);
            Tabulate(output, runs, session);
            Check(output, session, runs[0].Settings.Matching.MinR);
        }

        var heldOut = details.Sessions.Any(session => session.Recordings.Count > 1)
            ? "Each run's unmixing and assignment were applied unchanged to the other runs of the session, "
                + "and r was averaged (held-out r). "
            : "";
        output.Describe(
            $"{heldOut}Mean r over the runs was tested against {context.Settings.SourceSeparation.NullDraws} draws in which the "
            + "task labels were permuted independently in each run and the selection of components was repeated. Where relabelled tasks "
            + "could match as well as the true ones, the r of each run's components in the other runs was tested instead.");
        output.Details = Any.Pack(details);
        return output;
    }

    /// <summary>For each run, the scores that each other run gave it. One run is in memory at a time.</summary>
    private static async Task<List<double[]>[]> HoldOutAsync(StepContext context, List<IdentifiedRun> runs, CancellationToken cancellation)
    {
        var scores = runs.Select(_ => new List<double[]>()).ToArray();
        foreach (var (judge, run) in runs.Index())
        {
            var others = Enumerable.Range(0, runs.Count).Where(other => other != judge).ToList();
            var given = await run.ScoreAsync(context, others.ConvertAll(other => runs[other]), cancellation);
            foreach (var (other, score) in others.Zip(given))
            {
                scores[other].Add(score);
            }
        }

        return scores;
    }

    private static ValidatedSession Summarise(List<IdentifiedRun> runs, List<double[]>[] heldOut, CancellationToken cancellation)
    {
        var settings = runs[0].Settings;
        var relabelled = runs.ConvertAll(run => new RelabelledRun(run.Identification, settings.Muscles, settings.Matching));
        var counterparts = new Counterparts(runs.ConvertAll(run => run.Sources));
        var independent = RelabellingTest.Run(relabelled, counterparts, shared: false, settings.NullDraws, settings.Seed, cancellation);
        var shared = RelabellingTest.Run(relabelled, counterparts: null, shared: true, settings.NullDraws, settings.Seed, cancellation);
        var muscles = settings.Muscles.Select((muscle, index) => new ValidatedMuscle
        {
            Name = muscle.Name,
            R = { runs.Select(run => run.Identification.Muscles[index].R) },
            RHeldOut = { heldOut.Select(scores => scores.Select(given => given[index]).Where(double.IsFinite).Mean()) },
            PNull = independent[index].IsUntestable ? double.NaN : independent[index].P,
            IsUntestable = independent[index].IsUntestable,
            PNullShared = shared[index].P,
            NullMeanR = independent[index].MeanR,
            Null95R = independent[index].Percentile95R,
        });
        return new ValidatedSession { Recordings = { runs.Select(run => run.Id) }, Muscles = { muscles } };
    }

    private static void Tabulate(StepOutput output, List<IdentifiedRun> runs, ValidatedSession session)
    {
        var sessionFlags = SessionFlags(runs);
        foreach (var (runIndex, run) in runs.Index())
        {
            var table =
                new Table($"recordings/{run.Id}/muscles", "muscle", "component", "r", "r_held_out", "p_null", "p_null_shared", "flags");
            foreach (var (index, muscle) in session.Muscles.Index())
            {
                var match = run.Identification.Muscles[index];
                var flags = match.Flags.Concat(sessionFlags).Order(StringComparer.Ordinal).ToList();
                var component = match.Component > 0 ? SeparationFindings.NameOf(match.Component) : null;
                var heldOutR = muscle.RHeldOut[runIndex];
                string[] whyNoP = muscle.IsUntestable ? [SourceFlags.TooFewRelabellings] : [];
                table.Add(muscle.Name, component, match.R, heldOutR, muscle.PNull, muscle.PNullShared,
                    string.Join(';', flags.Concat(whyNoP)));

                var place = WholeRun.PlaceOf(muscle.Name);
                place.Recording = run.Id;
                var flagsOfAllRuns = runs.SelectMany(other => other.Identification.Muscles[index].Flags).ToList();
                output.AddOutcome(SourceMeasures.RHeldOut, place, heldOutR, flags);
                output.AddOutcome(SourceMeasures.RChance, place, muscle.NullMeanR, flags);
                output.AddOutcome(SourceMeasures.PNull, place, muscle.PNull, flagsOfAllRuns.Concat(whyNoP));
                output.AddOutcome(SourceMeasures.PNullShared, place, muscle.PNullShared, flagsOfAllRuns);
            }

            output.Tables.Add(table);
        }
    }

    /// <summary>What a held-out r carries because of the runs that it was scored on.</summary>
    private static string[] SessionFlags(List<IdentifiedRun> runs)
    {
        if (runs.Count == 1)
        {
            return [SourceFlags.SingleRun];
        }

        var electrodesDiffer = runs.Exists(run => !run.Sources.Channels.Equals(runs[0].Sources.Channels));
        return electrodesDiffer ? [SourceFlags.ChannelsDiffer] : [];
    }

    private static void Check(StepOutput output, ValidatedSession session, double minR)
    {
        var runs = string.Join(", ", session.Recordings);
        var earlierChecks = output.Quality.Count;
        string Names(Func<ValidatedMuscle, bool> test) => string.Join(", ", session.Muscles.Where(test).Select(muscle => muscle.Name));
        if (session.Recordings.Count == 1)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"{runs} is the only run of its session, so it has no held-out r and a coarse p_null.",
                "Record at least three runs without moving the electrodes.");
        }

        if (Names(muscle => muscle.PNull >= SignificanceLevel) is { Length: > 0 } byChance)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"In {runs}, relabelled tasks match as well as the true ones for {byChance} (p_null of {SignificanceLevel} or more).",
                "Do not take those components for those muscles.");
        }

        if (Names(muscle => muscle.IsUntestable) is { Length: > 0 } untestable)
        {
            output.AddCheck(Topic, Verdict.Doubtful,
                $"In {runs}, there are too few runs and tasks to test {untestable} against chance, so p_null is empty.",
                "Go by the held-out r, or record more runs: three tasks need four, and five tasks three.");
        }

        if (Names(muscle => muscle.RHeldOut.Where(double.IsFinite).Mean() < minR) is { Length: > 0 } unstable)
        {
            output.AddCheck(Topic, Verdict.Doubtful, $"In {runs}, the held-out r of {unstable} is below {minR}.",
                "If the electrodes moved between runs, tell the sessions apart with a label named in source-separation.session_labels.");
        }

        if (output.Quality.Count == earlierChecks)
        {
            output.AddCheck(Topic, Verdict.Good, $"In {runs}, every muscle's match beats chance and holds in the other runs.");
        }
    }
}
