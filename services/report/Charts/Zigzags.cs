namespace Biomech.Report.Charts;

/// <summary>The lowest and the highest value of a stretch of a signal.</summary>
internal readonly record struct Extent(double X, double Low, double High);

/// <summary>
/// A signal that was thinned to its extremes goes up and down at every point. Drawn as a line, it shows a regular wave that is not in the
/// signal, and that a clinician takes for tremor.
/// </summary>
internal static class Zigzags
{
    // Fewer are more likely single values, such as one for each repetition.
    private const int FewestPoints = 100;

    // Noise turns at two points in three, and extremes in turn at all. A wave that is drawn as such turns far less often.
    private const double LeastTurningShare = 0.6;

    /// <summary>The band that the trace fills, in pieces between its gaps. None for a trace that is rightly a line.</summary>
    public static List<List<Extent>> BandOf(Trace trace)
    {
        if (!IsZigzag(trace))
        {
            return [];
        }

        List<List<Extent>> pieces = [[]];
        for (var point = 0; point < trace.Y.Count; point += 2)
        {
            // A stretch's two extremes come in either order, so only four points in a row are sure to hold both.
            var near = Enumerable.Range(point - 1, 4).Where(index => index >= 0 && index < trace.Y.Count)
                .Select(index => trace.Y[index]).ToList();
            if (double.IsFinite(trace.Y[point]))
            {
                pieces[^1].Add(new Extent(trace.X[point], near.Where(double.IsFinite).Min(), near.Where(double.IsFinite).Max()));
            }

            if (!near.Skip(1).Take(2).All(double.IsFinite))
            {
                pieces.Add([]);
            }
        }

        return pieces.FindAll(piece => piece.Count > 0);
    }

    private static bool IsZigzag(Trace trace)
    {
        var isLine = trace.Style is TraceStyle.Line or TraceStyle.Thin && trace.Spread is null;
        if (!isLine || !trace.X.Zip(trace.X.Skip(1)).All(step => step.First < step.Second))
        {
            return false;
        }

        var steps = trace.Y.Zip(trace.Y.Skip(1), (from, to) => to - from).Where(step => step is > 0 or < 0).ToList();
        var turns = steps.Zip(steps.Skip(1)).Count(two => two.First > 0 != two.Second > 0);
        return steps.Count >= FewestPoints && turns > LeastTurningShare * steps.Count;
    }
}
