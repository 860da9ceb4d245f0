namespace Biomech.Simulation.Movement;

/// <summary>A visit as a chain of minimum-jerk moves between postures, with the events that the operator noted.</summary>
/// <param name="opening">By default, standing with every angle at zero.</param>
public sealed class MovementScript(Posture? opening = null)
{
    // Durations are multiples of this, so that events fall on samples at every rate that is used.
    private const double TickS = 0.02;

    // An unhurried move in a calibration, and the pause after it.
    private const double MoveS = 1.2;
    private const double PauseS = 0.2;

    private static readonly Dof[] Dofs = Enum.GetValues<Dof>();

    private readonly List<double> _startsS = [];
    private readonly List<Move> _moves = [];

    public double NowS { get; private set; }

    /// <summary>Changes the posture at each time, in moves and waits alike.</summary>
    public Func<Posture, double, Posture>? Tremor { get; init; }

    public Posture Now { get; private set; } = opening ?? new();

    public List<(double OnsetS, double DurationS, string Type, string Block)> Events { get; } = [];

    /// <summary>The share of the way that is done at a share of the time, by Flash and Hogan (1985).</summary>
    public static double MinimumJerk(double share)
    {
        var x = Math.Clamp(share, 0, 1);
        return x * x * x * (10 - (15 * x) + (6 * x * x));
    }

    /// <param name="hesitation">From 0 for one smooth move to 1 for three with stops between them.</param>
    /// <param name="late">A degree of freedom that waits for this share of the move.</param>
    public MovementScript To(Posture posture, double durationS, double hesitation = 0, (Dof Dof, double Share)? late = null)
    {
        durationS = Math.Round(durationS / TickS) * TickS;
        _startsS.Add(NowS);
        _moves.Add(new Move(Now, posture, durationS, hesitation, late));
        Now = posture;
        NowS = Math.Round(NowS + durationS, 2);
        return this;
    }

    /// <param name="progress">The share of the way that is done at each share of the time.</param>
    public MovementScript Along(Posture posture, double durationS, Func<double, double> progress)
    {
        To(posture, durationS);
        _moves[^1] = _moves[^1] with { Progress = progress };
        return this;
    }

    public MovementScript Wait(double durationS) => To(Now, durationS);

    public MovementScript Event(string type, Action act, string block = "")
    {
        var onsetS = NowS;
        act();
        Events.Add((onsetS, NowS - onsetS, type, block));
        return this;
    }

    public MovementScript Pose(string type, Posture posture, double durationS) =>
        To(posture, MoveS).Wait(PauseS).Event(type, () => Wait(durationS));

    /// <summary>A calibration movement, there and back.</summary>
    public MovementScript Swing(string type, Posture start, Dof dof, double byDeg, int times)
    {
        void ThereAndBack()
        {
            Wait(PauseS);
            for (var time = 0; time < times; time++)
            {
                To(start.With((dof, start[dof] + byDeg)), MoveS).To(start, MoveS);
            }
        }

        return To(start, MoveS).Wait(PauseS).Event(type, ThereAndBack);
    }

    public Posture At(double timeS)
    {
        var found = _startsS.BinarySearch(timeS);
        var index = Math.Max(0, found >= 0 ? found : ~found - 1);
        var (from, to, durationS, hesitation, late) = _moves[index];
        var share = Math.Clamp((timeS - _startsS[index]) / durationS, 0, 1);
        share -= hesitation * Math.Sin(3 * Math.Tau * share) / (3 * Math.Tau);
        var posture = new Posture();
        foreach (var dof in Dofs)
        {
            var wait = late?.Dof == dof ? late.Value.Share : 0;
            posture[dof] = from[dof] + ((to[dof] - from[dof]) * _moves[index].Progress((share - wait) / (1 - wait)));
        }

        return Tremor is null ? posture : Tremor(posture, timeS);
    }

    private sealed record Move(Posture From, Posture To, double DurationS, double Hesitation, (Dof Dof, double Share)? Late)
    {
        public Func<double, double> Progress { get; init; } = MinimumJerk;
    }
}
