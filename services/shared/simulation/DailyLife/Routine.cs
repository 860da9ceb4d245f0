using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.DailyLife;

internal enum Doing
{
    Resting,
    Walking,
    Handling,
    OffTheWrist,
}

/// <summary>A stretch of one activity, in whole seconds from the start of the routine.</summary>
/// <param name="Vigour">How far a healthy hand moves in it, against the usual.</param>
/// <param name="UsesWeaker">Whether the paretic or non-dominant arm takes part.</param>
internal sealed record Bout(int StartS, int EndS, Doing Doing, double Vigour = 0, bool UsesWeaker = false, bool UsesStronger = false)
{
    public bool Moves(bool isWeaker) => isWeaker ? UsesWeaker : UsesStronger;
}

/// <summary>How one person spends their days at one visit. The figures are our own, chosen to look like daily life.</summary>
/// <param name="ActiveShare">Of the waking time.</param>
/// <param name="StrongerAloneShare">Of the bouts of handling things.</param>
/// <param name="WeakerReach">The size of the weaker arm's movements against the other's.</param>
internal sealed record Routine(double ActiveShare, double StrongerAloneShare, double WeakerAloneShare, double WeakerReach, double Vigour)
{
    private const int SecondsPerHour = 3600;
    private const double WakesH = 7;
    private const double SleepsH = 23;
    private const double MeanBoutS = 45;
    private const int ShortestBoutS = 5;
    private const double WalkingShare = 0.12;

    // A sleeper turns over about three times an hour.
    private const int TurningS = 4;
    private const double MeanStillSleepS = 1200;
    private const int LongestStillSleepS = 2700;

    /// <param name="startOfDayS">The time on the clock at which it starts.</param>
    /// <param name="offTheWrist">When both sensors lie on a table.</param>
    public List<Bout> Plan(int startOfDayS, int durationS, (int StartS, int EndS) offTheWrist, Random random)
    {
        var bouts = new List<Bout>();
        for (var nowS = 0; nowS < durationS; nowS = bouts[^1].EndS)
        {
            var hour = (double)(startOfDayS + nowS) / SecondsPerHour % 24;
            var isAwake = hour is >= WakesH and < SleepsH;
            var hasRested = bouts is [.., { Doing: Doing.Resting }];
            var bout = (isAwake, hasRested) switch
            {
                _ when nowS >= offTheWrist.StartS && nowS < offTheWrist.EndS => new Bout(nowS, offTheWrist.EndS, Doing.OffTheWrist),
                (true, true) => Activity(nowS, random),
                (true, false) => new Bout(nowS, nowS + Lasting(MeanBoutS * (1 - ActiveShare) / ActiveShare, random), Doing.Resting),
                (false, true) => new Bout(nowS, nowS + TurningS, Doing.Handling, Vigour, UsesWeaker: true, UsesStronger: true),
                (false, false) => new Bout(nowS, nowS + Math.Min(Lasting(MeanStillSleepS, random), LongestStillSleepS), Doing.Resting),
            };
            bouts.Add(bout with { EndS = Math.Min(bout.EndS, durationS) });
        }

        return bouts;
    }

    private static int Lasting(double meanS, Random random) => ShortestBoutS + (int)Exponential.Sample(random, 1 / (meanS - ShortestBoutS));

    private Bout Activity(int startS, Random random)
    {
        var endS = startS + Lasting(MeanBoutS, random);
        var vigour = Vigour * LogNormal.Sample(random, 0, 0.25);
        if (random.NextDouble() < WalkingShare)
        {
            return new Bout(startS, endS, Doing.Walking, vigour, UsesWeaker: true, UsesStronger: true);
        }

        var choice = random.NextDouble();
        return new Bout(startS, endS, Doing.Handling, vigour, UsesWeaker: choice >= StrongerAloneShare, choice < 1 - WeakerAloneShare);
    }
}
