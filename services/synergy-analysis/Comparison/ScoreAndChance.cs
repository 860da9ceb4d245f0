namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>A pair's score, beside what each of its shuffles scores.</summary>
internal sealed record ScoreAndChance(double Value, IReadOnlyList<double> ByChance)
{
    public static ScoreAndChance Of(ArmPair pair, List<ArmPair> shuffles, Func<ArmPair, double> score) =>
        new(score(pair), shuffles.ConvertAll(shuffle => score(shuffle)));
}
