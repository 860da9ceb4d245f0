using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>How a muscle's mean r over the runs compares with what the same selection reaches when the tasks are relabelled.</summary>
internal sealed record NullResult(double P, double MeanR, double Percentile95R);

/// <summary>One run under any relabelling of its tasks.</summary>
internal sealed class RelabelledRun(MuscleIdentification run, IReadOnlyList<ExpectedMuscle> muscles, MuscleMatchingSettings settings)
{
    // Six tasks have only 720 orders, and far fewer patterns, so most draws have been seen before.
    private const int MostRemembered = 50_000;

    private readonly Dictionary<string, double[]> _selections = [];
    private readonly Dictionary<string, (double[] R, double[] Score)> _patterns = [];
    private readonly double[][] _levels =
        [.. muscles.Select(muscle => run.EnvelopeSums.Tasks.Select(task => muscle.LevelIn(task, settings)).ToArray())];

    public IReadOnlyList<string> Tasks => run.EnvelopeSums.Tasks;

    /// <summary>Each muscle's r after the whole selection, when each task is taken for the one at its place in the order.</summary>
    public double[] Select(int[] order) => Remembered(_selections, KeyOf(order), () =>
    {
        var patterns = Array.ConvertAll(_levels, levels => Score(Array.ConvertAll(order, task => levels[task])));
        var chosen = ComponentChoice.Choose(Array.ConvertAll(patterns, pattern => pattern.Score), settings.Assignment);
        return [.. chosen.Select((component, muscle) => component == ComponentChoice.None ? double.NaN : patterns[muscle].R[component])];
    });

    private static string KeyOf(int[] values) => new(Array.ConvertAll(values, value => (char)value));

    private static T Remembered<T>(Dictionary<string, T> memory, string key, Func<T> compute)
    {
        if (!memory.TryGetValue(key, out var value))
        {
            value = compute();
            if (memory.Count < MostRemembered)
            {
                memory[key] = value;
            }
        }

        return value;
    }

    private static Activation ActivationAt(double level) => level switch
    {
        0 => Activation.Silent,
        < 1 => Activation.Partial,
        _ => Activation.Full,
    };

    private (double[] R, double[] Score) Score(double[] levels) =>
        Remembered(_patterns, KeyOf(Array.ConvertAll(levels, level => (int)ActivationAt(level))), () =>
        {
            var correlations = run.EnvelopeSums.Correlations(levels);
            return (correlations, run.TimingSums?.Correlations(Array.ConvertAll(levels, Math.Ceiling)) ?? correlations);
        });
}

/// <summary>The permutation test behind <c>p_null</c>.</summary>
internal static class RelabellingTest
{
    // Equal patterns reached by different orders must count as ties, whatever the order of their sums.
    private const double TieTolerance = 1e-9;

    /// <param name="shared">Whether one relabelling serves all runs of a draw. Otherwise each run has its own.</param>
    public static NullResult[] Run(IReadOnlyList<RelabelledRun> runs, bool shared, int draws, int seed, CancellationToken cancellation)
    {
        var random = new Random(seed);
        var orders = runs.Select(run => Enumerable.Range(0, run.Tasks.Count).ToArray()).ToArray();
        var observed = MeanR(runs, orders);
        var statistics = Array.ConvertAll(observed, _ => new double[draws]);
        var names = runs.SelectMany(run => run.Tasks).Distinct(ActivationTable.TaskNames).ToList();
        var places = runs.Select(run => PlacesIn(run, names)).ToArray();
        var common = Enumerable.Range(0, names.Count).ToArray();
        for (var draw = 0; draw < draws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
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

            foreach (var (muscle, mean) in MeanR(runs, orders).Index())
            {
                statistics[muscle][draw] = mean;
            }
        }

        return [.. observed.Zip(statistics, Summarise)];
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

    private static double[] MeanR(IReadOnlyList<RelabelledRun> runs, int[][] orders)
    {
        var selections = new double[runs.Count][];
        for (var run = 0; run < runs.Count; run++)
        {
            selections[run] = runs[run].Select(orders[run]);
        }

        var means = new double[selections[0].Length];
        for (var muscle = 0; muscle < means.Length; muscle++)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var selection in selections)
            {
                if (!double.IsNaN(selection[muscle]))
                {
                    sum += selection[muscle];
                    count++;
                }
            }

            means[muscle] = sum / count;
        }

        return means;
    }

    /// <summary>The observed labelling counts as one more draw, so p is never 0 (Phipson and Smyth 2010).</summary>
    private static NullResult Summarise(double observed, double[] statistics)
    {
        var defined = Array.FindAll(statistics, double.IsFinite);
        var atLeastAsHigh = defined.Count(statistic => statistic >= observed - TieTolerance);
        var p = (1.0 + atLeastAsHigh) / (1 + defined.Length);
        return new(double.IsNaN(observed) ? double.NaN : p, defined.Mean(), defined.Quantile(0.95));
    }
}
