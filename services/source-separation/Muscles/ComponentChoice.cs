using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.SourceSeparation.Muscles;

/// <summary>Gives each muscle a component of its own.</summary>
internal static class ComponentChoice
{
    public const int None = -1;

    /// <summary>For each muscle its component, or <see cref="None"/> when its scores are NaN or the components have run out.</summary>
    public static int[] Choose(double[][] scores, ComponentAssignment rule)
    {
        var scored = Enumerable.Range(0, scores.Length).Where(muscle => double.IsFinite(scores[muscle][0])).ToArray();
        var rows = Array.ConvertAll(scored, muscle => scores[muscle]);
        var columns = rule == ComponentAssignment.LeastLoss ? ByLeastLoss(rows) : Assignment.Maximise(rows);
        var chosen = Array.ConvertAll(scores, _ => None);
        foreach (var (muscle, column) in scored.Zip(columns))
        {
            chosen[muscle] = column;
        }

        return chosen;
    }

    /// <summary>Pitman's rule: of the muscles that claim one component, the one that loses least moves to its best unclaimed one.</summary>
    private static int[] ByLeastLoss(double[][] scores)
    {
        var claims = Array.ConvertAll(scores, row => Array.IndexOf(row, row.Max()));
        while (FirstConflict(claims) is { } rivals)
        {
            var free = Enumerable.Range(0, scores[0].Length).Except(claims).ToList();
            double LossOf(int muscle) => scores[muscle][rivals.Key] - free.Select(other => scores[muscle][other]).DefaultIfEmpty().Max();
            var mover = rivals.MinBy(LossOf);
            claims[mover] = free.Count > 0 ? free.MaxBy(other => scores[mover][other]) : None;
        }

        return claims;
    }

    /// <summary>A component with the muscles that claim it, where there are several.</summary>
    private static IGrouping<int, int>? FirstConflict(int[] claims) => Enumerable.Range(0, claims.Length)
        .Where(muscle => claims[muscle] != None)
        .GroupBy(muscle => claims[muscle])
        .FirstOrDefault(claimants => claimants.Count() > 1);
}
