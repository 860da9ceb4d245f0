using MathNet.Numerics.Statistics;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>How a muscle's mean r over the runs compares with what the same selection reaches when the tasks are relabelled.</summary>
/// <param name="IsUntestable">P is no higher than a perfect match could have with so few runs and tasks, and yet not significant.</param>
internal sealed record NullResult(double P, double MeanR, double Percentile95R, bool IsUntestable = false);

/// <summary>
/// The permutation test behind <c>p_null</c>. Its statistic is a muscle's mean r over the runs. That cannot tell anything where a
/// relabelled muscle merely takes over another's source, so there it is the r of each run's source in the other runs. Which of the two
/// applies follows from the relabellings alone, never from the true labels, so the test keeps its level.
/// </summary>
internal static class RelabellingTest
{
    public const double SignificanceLevel = 0.05;

    // Our own limit: where relabelled tasks often reach this r, the true ones have no room to do better.
    private const double SaturatedR = 0.9;

    // Equal patterns reached by different orders must count as ties, whatever the order of their sums.
    private const double TieTolerance = 1e-9;

    /// <param name="shared">Whether one relabelling serves all runs of a draw. Otherwise each run has its own.</param>
    /// <param name="counterparts">Without them, only the mean r is tested.</param>
    public static NullResult[] Run(
        IReadOnlyList<RelabelledRun> runs, Counterparts? counterparts, bool shared, int draws, int seed, CancellationToken cancellation)
    {
        Selection[] observed = [.. runs.Select(run => run.Select([.. Enumerable.Range(0, run.Tasks.Count)]))];
        var muscles = Enumerable.Range(0, observed[0].Chosen.Length).ToArray();
        var inSample = Array.ConvertAll(muscles, _ => new double[draws]);
        var acrossRuns = Array.ConvertAll(muscles, _ => new double[draws]);
        var drawsInTable = new int[muscles.Length];
        var drawsInOneRow = new int[muscles.Length];
        foreach (var (draw, selections) in Relabellings(runs, shared, seed).Take(draws).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var muscle in muscles)
            {
                inSample[muscle][draw] = MeanR(selections, muscle);
                acrossRuns[muscle][draw] = counterparts?.MeanR(selections, muscle) ?? double.NaN;
                if (Array.TrueForAll(selections, selection => selection.TableRows[muscle] >= 0))
                {
                    drawsInTable[muscle]++;
                    drawsInOneRow[muscle] += selections.DistinctBy(selection => selection.TableRows[muscle]).Count() == 1 ? 1 : 0;
                }
            }
        }

        NullResult ResultOf(int muscle)
        {
            var result = Summarise(MeanR(observed, muscle), inSample[muscle]);
            var takesOverSources = drawsInTable[muscle] >= SignificanceLevel * draws || result.Percentile95R >= SaturatedR;
            if (takesOverSources && counterparts is not null && runs.Count > 1)
            {
                result = result with { P = Summarise(counterparts.MeanR(observed, muscle), acrossRuns[muscle]).P };
            }

            var ofPerfectMatch = (1.0 + drawsInOneRow[muscle]) / (1 + draws);
            return result with { IsUntestable = result.P >= SignificanceLevel && result.P <= ofPerfectMatch };
        }

        return Array.ConvertAll(muscles, ResultOf);
    }

    /// <summary>Each run's selection in draw after draw, without end.</summary>
    private static IEnumerable<Selection[]> Relabellings(IReadOnlyList<RelabelledRun> runs, bool shared, int seed)
    {
        var random = new Random(seed);
        var orders = runs.Select(run => Enumerable.Range(0, run.Tasks.Count).ToArray()).ToArray();
        var names = runs.SelectMany(run => run.Tasks).Distinct(ActivationTable.TaskNames).ToList();
        var places = runs.Select(run => PlacesIn(run, names)).ToArray();
        var common = Enumerable.Range(0, names.Count).ToArray();
        while (true)
        {
            random.Shuffle(common);
            for (var run = 0; run < runs.Count; run++)
            {
                if (shared)
                {
                    Restrict(common, places[run], orders[run]);
                }
                else
                {
                    random.Shuffle(orders[run]);
                }
            }

            yield return [.. runs.Zip(orders, (run, order) => run.Select(order))];
        }
    }

    /// <summary>Each task's place among the run's own, or -1.</summary>
    private static List<int> PlacesIn(RelabelledRun run, List<string> tasks)
    {
        var ownTasks = run.Tasks.ToList();
        return tasks.ConvertAll(task => ownTasks.FindIndex(own => ActivationTable.TaskNames.Equals(own, task)));
    }

    /// <summary>A relabelling of all tasks, for a run that may lack some: a missing task passes its turn on along the cycle.</summary>
    private static void Restrict(int[] relabelling, List<int> placeInRun, int[] order)
    {
        for (var task = 0; task < relabelling.Length; task++)
        {
            if (placeInRun[task] >= 0)
            {
                var label = relabelling[task];
                while (placeInRun[label] < 0)
                {
                    label = relabelling[label];
                }

                order[placeInRun[task]] = placeInRun[label];
            }
        }
    }

    private static double MeanR(Selection[] selections, int muscle) =>
        selections.Select(selection => selection.ROf(muscle)).Where(double.IsFinite).Mean();

    /// <summary>The observed labelling counts as one more draw, so p is never 0 (Phipson and Smyth 2010).</summary>
    private static NullResult Summarise(double observed, double[] statistics)
    {
        var defined = Array.FindAll(statistics, double.IsFinite);
        var atLeastAsHigh = defined.Count(statistic => statistic >= observed - TieTolerance);
        var p = (1.0 + atLeastAsHigh) / (1 + defined.Length);
        return new(double.IsNaN(observed) ? double.NaN : p, defined.Mean(), defined.Quantile(0.95));
    }
}
