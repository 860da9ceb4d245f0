using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Tests;

/// <summary>The bands are those of Urra's thesis.</summary>
public class ClinicalScaleTests
{
    [Theory]
    [InlineData("fma_ue", "20", "severity", "severe")]
    [InlineData("fma_ue", "21", "severity", "moderate")]
    [InlineData("fma_ue", "50", "severity", "moderate")]
    [InlineData("fma_ue", "51", "severity", "mild")]
    [InlineData("fim_motor", "91", "fim_motor_normalised", "1")]
    [InlineData("laterality_index", "-28", "handedness", "mixed")]
    [InlineData("laterality_index", "-29", "handedness_decile", "L1")]
    [InlineData("laterality_index", "-95", "handedness_decile", "L9")]
    [InlineData("laterality_index", "-100", "handedness_decile", "L10")]
    [InlineData("laterality_index", "48", "handedness", "right")]
    [InlineData("laterality_index", "90", "handedness_decile", "R7")]
    [InlineData("laterality_index", "100", "handedness_decile", "R10")]
    public void Score_FallsInItsBand(string fact, string entry, string score, string expected) =>
        Assert.Equal(expected, new ClinicalScales(new Dictionary<string, string> { [fact] = entry }).Scores[score]);

    [Fact]
    public void Items_AddUpToTotalsAndSubscores()
    {
        var scales = new ClinicalScales(Items(("fma_ue", 33, 2), ("fim", 18, 4), ("edinburgh_left", 10, 1), ("edinburgh_right", 10, 2)));
        string[] names = ["fma_ue", "fma_arm", "fma_wrist", "fma_hand", "fma_coordination", "fim_motor", "fim_cognitive", "fim_total"];
        Assert.Equal(["66", "36", "10", "14", "6", "52", "20", "72"], names.Select(name => scales.Scores[name]));
        Assert.StartsWith("33.33", scales.Scores["laterality_index"]);
        Assert.Empty(scales.Problems);
    }

    [Theory]
    [InlineData(32, 1, "fma_arm", "fma_wrist", "fma_hand")]
    [InlineData(33, 3)]
    public void MissingOrImpossibleItems_GiveNoTotal(int count, int score, params string[] subscales)
    {
        var scales = new ClinicalScales(Items(("fma_ue", count, score)));
        Assert.Equal(subscales, scales.Scores.Keys);
        Assert.Contains("not added up", scales.Problems[^1]);
    }

    [Theory]
    [InlineData("fim", 13, 7, "fim_motor", "91", "fim_total")]
    [InlineData("fma_ue", 18, 1, "fma_arm", "18", "fma_ue")]
    public void OneSubscalesItems_GiveItsScoreAlone(string scale, int count, int score, string subscale, string expected, string total)
    {
        var scales = new ClinicalScales(Items((scale, count, score)));
        Assert.Equal(expected, scales.Scores[subscale]);
        Assert.DoesNotContain(total, scales.Scores.Keys);
        Assert.Empty(scales.Problems);
    }

    [Fact]
    public void Subscores_AddUpToTheTotal_OrContradictIt()
    {
        var facts = new Dictionary<string, string> { ["fma_arm"] = "22", ["fma_wrist"] = "6", ["fma_hand"] = "9" };
        facts["fma_coordination"] = "3";
        Assert.Equal("40", new ClinicalScales(facts).Scores["fma_ue"]);

        facts["fma_ue"] = "33,5";
        Assert.Equal(["fma_ue is given as 33,5, which is kept, but works out as 40"], new ClinicalScales(facts).Problems);
    }

    private static Dictionary<string, string> Items(params (string Scale, int Count, int Score)[] scales) =>
        scales.SelectMany(
            scale => Enumerable.Range(1, scale.Count).Select(item => ($"{scale.Scale}_{item}", $"{scale.Score}"))).ToDictionary();
}
