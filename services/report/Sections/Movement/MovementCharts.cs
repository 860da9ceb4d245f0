using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using MathNet.Numerics.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>One movement in an angle-angle plot.</summary>
internal sealed record JointPath(string Name, JointCoupling Coupling, string Colour, TraceStyle Style = TraceStyle.Line);

/// <summary>The wording and charts that the pages on movement share.</summary>
internal static class MovementCharts
{
    public const string Time = "Time (s)";
    public const string Degrees = "Angle (°)";
    public const string Unclassed = "It is blank where neither moves.";
    public const int PanelHeightPx = 210;

    public static readonly string[] UsualAngles =
    [
        ArmAngles.ShoulderFlexion, ArmAngles.ShoulderAbduction, ArmAngles.ElbowFlexion, ArmAngles.ForearmPronation,
        ArmAngles.WristFlexion,
    ];

    private static readonly (string Name, string Colour)[] Phases =
        [("Proximal leads", Palette.Purple), ("In phase", Palette.Green), ("Distal leads", Palette.Sky), ("Anti-phase", Palette.Orange)];

    /// <summary>The usual angles keep their colours whichever others are drawn with them.</summary>
    public static string ColourAmong(IReadOnlyList<string> names, string name)
    {
        if (UsualAngles.Contains(name))
        {
            return Palette.Series(Array.IndexOf(UsualAngles, name));
        }

        var taken = names.Select(other => Array.IndexOf(UsualAngles, other));
        var free = Enumerable.Range(0, names.Count + UsualAngles.Length).Except(taken);
        var place = names.Except(UsualAngles).ToList().IndexOf(name);
        return Palette.Series(free.ElementAt(place));
    }

    public static string AngleAxis(string angle) => $"{Wording.TitleOf(angle)} (°)";

    public static string Number(double value, string format = "0.0") => Sources.SourceCharts.Number(value, format);

    /// <summary>The mean, with the standard deviation where there are several values. Marked when any is flagged.</summary>
    public static TextCell MeanCell(IEnumerable<Outcome> outcomes, string format = "0.0")
    {
        var all = outcomes.ToList();
        var (mean, sd) = all.Where(outcome => outcome.HasValue).Select(outcome => outcome.Value).MeanStandardDeviation();
        var text = Number(mean, format);
        if (double.IsFinite(sd))
        {
            text += $" ± {Number(sd, format)}";
        }

        // That a joint which should stay still never moved is a finding, and no doubt.
        var isFlagged = all.Any(outcome => outcome.Flags.Any(flag => flag != TrialFlags.NeverMoved));
        return isFlagged ? new TextCell($"{text} †", Emphasis.Doubtful) : text;
    }

    public static TextTable AsText(string caption, Table table) => new(caption, [.. table.Columns.Select(ColumnHeading)],
        [.. table.Rows.Select(row => row.Cells.Select(cell => new TextCell(cell.HasNumber ? Number(cell.Number, "0.#") : cell.Text))
            .ToList())]);

    /// <summary>Each sample's mean, with one standard deviation either way.</summary>
    public static BarGroup Bars(string name, IEnumerable<IEnumerable<double>> samples, string? colour)
    {
        var bars = samples.Select(sample => sample.MeanStandardDeviation()).ToList();
        return new BarGroup(name, bars.ConvertAll(bar => bar.Mean), colour)
        {
            Errors = bars.ConvertAll(bar => (bar.Mean - bar.StandardDeviation, bar.Mean + bar.StandardDeviation)),
        };
    }

    /// <summary>The mean of curves of equal length, with a band of one standard deviation where there are several.</summary>
    public static Trace MeanTrace(string name, IReadOnlyList<IReadOnlyList<double>> curves, string? colour,
        TraceStyle style = TraceStyle.Line)
    {
        var points = curves[0].Select((_, point) => curves.Select(curve => curve[point]).Where(double.IsFinite).MeanStandardDeviation())
            .ToList();
        var trace = OverCycle(name, points.ConvertAll(point => point.Mean), colour, style);
        if (curves.Count < 2)
        {
            return trace;
        }

        var lower = points.ConvertAll(point => point.Mean - point.StandardDeviation);
        var upper = points.ConvertAll(point => point.Mean + point.StandardDeviation);
        return trace with { Spread = (lower, upper) };
    }

    /// <summary>A series between two times, thinned to about this many points without losing its peaks.</summary>
    public static Trace Between(string name, Signal series, double[] values, double startS, double endS, string? colour = null,
        int points = 150)
    {
        var first = series.IndexAt(startS);
        var count = series.IndexAt(endS) - first;
        var kept = Decimation.Keep(new ArraySegment<double>(values, first, count), points / 2).Select(index => first + index).ToArray();
        return new Trace(name, Array.ConvertAll(kept, series.TimeOf), Array.ConvertAll(kept, index => values[index]), colour);
    }

    public static XyChart Axes(string title, ChartAxis y, IEnumerable<Thumbnail> axes) => new(Time, y, [.. axes.Select((axis, index) =>
        new Trace(axis.Name[^1..], [.. axis.Values.Select((_, point) => axis.TimeOf(point))],
            [.. axis.Values.Select(value => (double)value)], Palette.Series(index)))])
    {
        Title = title,
        HeightPx = PanelHeightPx,
    };

    /// <summary>One joint against the other, with a black dot where each movement starts.</summary>
    public static XyChart AngleAngle(string title, IReadOnlyList<JointPath> paths)
    {
        var named = new HashSet<string>();
        var lines = paths.Select(path =>
            new Trace(named.Add(path.Name) ? path.Name : "", path.Coupling.ProximalDeg, path.Coupling.DistalDeg, path.Colour, path.Style));
        var couplings = paths.Select(path => path.Coupling).ToList();
        var x = couplings.ConvertAll(coupling => coupling.ProximalDeg[0]);
        var y = couplings.ConvertAll(coupling => coupling.DistalDeg[0]);
        var starts = new Trace("", x, y, Palette.Ink, TraceStyle.Points);
        return new(AngleAxis(couplings[0].Proximal), AngleAxis(couplings[0].Distal), [.. lines, starts]) { Title = title };
    }

    public static bool HasPhases(MeasuredTrial trial) => trial.Coupling?.Phases.Any(phase => phase >= 0) == true;

    public static StripChart PhaseMap(IReadOnlyList<(string Label, JointCoupling Coupling)> movements) =>
        new(new ChartAxis(Cycle, 0, 100), "",
            [.. movements.Select(movement => (movement.Label, Stretches([.. movement.Coupling.Phases])))])
        { HeightPx = 70 + (18 * movements.Count) };

    /// <summary>The legend of the phase map: which direction of the angle-angle path counts as which phase.</summary>
    public static WheelChart PhaseWheel()
    {
        // Rozevink et al. (2023) cut the circle into eight bins, and opposite bins are one phase.
        const int bins = 8;
        const double binDeg = 360.0 / bins;
        var sectors =
            from bin in Enumerable.Range(0, bins)
            let phase = Phases[bin % Phases.Length]
            select new Band((bin - 0.5) * binDeg, (bin + 0.5) * binDeg, phase.Name, phase.Colour);
        return new WheelChart("Proximal angle grows", "Distal angle grows", [.. sectors]) { Title = "Phases by direction" };
    }

    private static string ColumnHeading(string name) => Terms.Find<Column>(name) switch
    {
        null => Wording.TitleOf(name),
        { Unit: MeasureUnits.Count } column => column.Title,
        var column => Wording.WithUnit(column.Title, column.Unit),
    };

    private static IReadOnlyList<Band> Stretches(int[] phases) =>
    [
        .. Phases.SelectMany((phase, number) => new Numerics.IndexRun(0, phases.Length).Where(step => phases[step] == number)
            .Select(run => new Band(run.Start, run.End, phase.Name, phase.Colour))),
    ];
}
