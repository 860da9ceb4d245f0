using System.Numerics.Tensors;
using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>For each run's components, the one in each other run that lies on the electrodes most alike. No task has a say in it.</summary>
internal sealed class Counterparts(IReadOnlyList<SeparatedSources> runs)
{
    // As [run][other run][component].
    private readonly int[][][] _components = [.. runs.Select(run => runs.Select(other => Between(run, other)).ToArray())];

    /// <summary>The mean r that the counterparts of a muscle's chosen components have with that muscle, each in its own run.</summary>
    public double MeanR(Selection[] selections, int muscle)
    {
        var sum = 0.0;
        var count = 0;
        for (var run = 0; run < selections.Length; run++)
        {
            var chosen = selections[run].Chosen[muscle];
            for (var other = 0; other < selections.Length && chosen != ComponentChoice.None; other++)
            {
                var r = selections[other].Correlations[muscle][_components[run][other][chosen]];
                if (other != run && double.IsFinite(r))
                {
                    sum += r;
                    count++;
                }
            }
        }

        return sum / count;
    }

    private static int[] Between(SeparatedSources run, SeparatedSources other)
    {
        var channels = run.Channels.Intersect(other.Channels).ToList();
        double[][] Patterns(SeparatedSources sources)
        {
            var rows = channels.ConvertAll(sources.Channels.IndexOf);
            return [.. sources.Components.Select(component => rows.Select(row => component.Mixing[row]).ToArray())];
        }

        // A component's sign is arbitrary.
        double Likeness(double[] first, double[] second) =>
            channels.Count == 0 ? 0 : Math.Abs(TensorPrimitives.CosineSimilarity<double>(first, second));

        var candidates = Patterns(other);
        return Array.ConvertAll(Patterns(run), pattern => candidates.Index().MaxBy(candidate => Likeness(pattern, candidate.Item)).Index);
    }
}
