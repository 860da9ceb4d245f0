using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>One main test that has a p value, and how to say what it found.</summary>
internal sealed record Finding(ComparisonFamily Family, ComparisonResult Result, TestResult Test)
{
    // What a reader must know before trusting the sentence.
    private static readonly string[] Cautions =
    [
        TestWarnings.UnevenSites, TestWarnings.ArmsPooled, TestWarnings.MixedSettings, TestWarnings.UnbalancedStrata, TestWarnings.DropOuts,
    ];

    public bool IsSignificant => Test.P < Family.Alpha;

    public bool SurvivesAdjustment => AdjustedP < Family.Alpha;

    /// <summary>A primary outcome is a claim, so its family is held to Holm's stricter standard.</summary>
    private double? AdjustedP => Result.IsPrimary ? Test.PHolm : Test.PBh;

    /// <summary>A correlation's other variable. Its axis says whether that is a change.</summary>
    private string Against => VariableInWords(Result.Scatter?.XName ?? Test.Term);

    /// <summary>The clearest first. Small samples share their lowest p, and are then ordered by how consistent the difference is.</summary>
    public static List<Finding> In(ComparisonFamily family) =>
    [
        .. family.Results
            .SelectMany(result => result.Tests.Where(test => test.IsMainTest).Select(test => new Finding(family, result, test)))
            .OrderBy(finding => finding.Test.P)
            .ThenByDescending(finding => finding.Result.Differences is { Sd: > 0 } differences
                ? Math.Abs(differences.Mean) / differences.Sd
                : Math.Abs(finding.Test.Effect?.Value ?? 0)),
    ];

    public string Sentence()
    {
        var sentence = $"{WhatWasTested()} {Claim()}: {string.Join("; ", Evidence())}.";
        if (Result.IsPrimary)
        {
            sentence = $"Primary outcome{(SurvivesAdjustment ? "" : ", not significant")}. {sentence}";
        }

        sentence += string.Concat(Result.Warnings.Where(warning => Cautions.Contains(warning.Name)).Select(warning => $" {warning.Text}"));

        if (Result.Flags.Count > 0)
        {
            sentence += $" Some values are flagged: {string.Join(", ", Result.Flags.Select(FlagInWords))}.";
        }

        return sentence;
    }

    private string WhatWasTested()
    {
        var subject = Family.Comparison.Factor == "measure" ? "The value" : Subject(Result);
        if (Conditions(Result.Conditions, namingTask: true) is { Length: > 0 } conditions)
        {
            subject += $" ({conditions})";
        }

        if (Family.Comparison.Aggregate == Aggregate.Sd)
        {
            subject += ", as its SD over repetitions,";
        }

        if (Family.Comparison.Change is { Factor.Length: > 0 } change)
        {
            subject += $", as its change from {change.From} to {change.To},";
        }

        return subject;
    }

    private IEnumerable<string> Evidence()
    {
        if (Test.Effect is { Name: "r" } && Test.Detail("effect_r") is { } r)
        {
            yield return $"{Effect(Test.Effect)}, {Size(r)}";
        }
        else if (Test.Effect is not null)
        {
            yield return Effect(Test.Effect);
        }

        yield return Result.Participants == 1 ? "1 participant" : $"{Result.Participants} participants";
        yield return AdjustedP == Test.P ? PIs(Test.P) : $"{PIs(Test.P)}, adjusted {PIs(AdjustedP)}";
    }

    private (string First, string Second) Levels(string first, string second) => Family.Comparison.Factor switch
    {
        "arm" or "side" => ($"in the {first} arm", $"in the {second} arm"),
        "measure" => ($"for {InSentence(TitleOf(first))}", $"for {InSentence(TitleOf(second))}"),
        var factor => ($"for {Words(factor)} “{Words(first)}”", $"for “{Words(second)}”"),
    };

    private string Claim() => Family.Comparison.Test switch
    {
        TestKind.Wilcoxon or TestKind.MannWhitney or TestKind.PairedT or TestKind.WelchT or TestKind.StudentT => Difference(),
        TestKind.Trial => TrialDifference(),
        TestKind.Responders => ResponderShares(),
        _ when Test.Detail("chance_level") is { } chance => DistanceFromChance(chance),

        // Only a primary outcome is told when it is not significant, and the claims below would then say too much.
        _ when !IsSignificant => Test.Term == "" ? "was tested" : $"was tested for {Words(Test.Term)}",
        TestKind.PairedCurves or TestKind.UnpairedCurves => CurveDifference(),
        TestKind.Pearson or TestKind.Spearman when Test.Effect?.Value < 0 => $"fell with {Against}",
        TestKind.Pearson or TestKind.Spearman => $"rose with {Against}",
        TestKind.OneSampleT when Test.Statistic < 0 => $"was below {Amount(Family.Comparison.NullValue, Result.Unit)}",
        TestKind.OneSampleT => $"was above {Amount(Family.Comparison.NullValue, Result.Unit)}",
        TestKind.FisherPooling => "differed from zero",
        TestKind.Reliability => $"has a minimal detectable change of {Amount(Test.Estimate?.Value ?? 0, Result.Unit)}",
        TestKind.Regression => $"followed the model {Family.Comparison.Formula}",
        TestKind.Logistic => $"was in a model that predicted the {Words(Test.Term)}",
        _ when Test.Term.Contains(':') => $"depended on the interaction of {Words(Test.Term).Replace(":", " and ")}",
        _ => $"depended on {Words(Test.Term)}",
    };

    private string TrialDifference()
    {
        var difference = Test.Estimate;
        var unit = Result.Unit == "%" ? "percentage points" : Result.Unit;
        var (direction, low, high) =
            difference.Value < 0 ? ("lower", -difference.High, -difference.Low) : ("higher", difference.Low, difference.High);
        var adjustments = Family.Comparison.Covariates.Select(Words).Prepend("baseline").Union(Test.Detail("sites") > 1 ? ["site"] : []);
        return $"was {Amount(Math.Abs(difference.Value), unit)} {direction} for {Test.Term} "
            + $"(95% CI {Number(low)} to {Number(high)}; adjusted for {string.Join(", ", adjustments)})";
    }

    private string DistanceFromChance(double chance)
    {
        var direction = Test.Estimate.Value < 0 ? "below" : "above";
        return $"was {Number(Math.Abs(Test.Estimate.Value))} {direction} its chance level of {Number(chance)}";
    }

    private string ResponderShares()
    {
        var shares = Result.GroupEstimates.Select(group => $"{100 * group.Estimate.Value:0}% of {group.N} in “{Words(group.Group)}”");
        var threshold = Test.Detail("min_change") ?? 0;

        // A score is taken to improve by rising, which is wrong of a time or of spasticity; so the direction is said.
        return $"{(threshold < 0 ? "fell" : "rose")} by at least {Amount(Math.Abs(threshold), Result.Unit)} "
            + $"for {string.Join(" and ", shares)}";
    }

    private string CurveDifference()
    {
        var levels = Levels(Result.Curves.Levels[0].Name, Result.Curves.Levels[1].Name);
        var stretches = Result.Curves.Stretches.Select(stretch => $"{stretch.FromPercent:0}–{stretch.ToPercent:0}%");
        return $"took another course {levels.First} than {levels.Second}, over {string.Join(" and ", stretches)} of the movement";
    }

    private string Difference()
    {
        var first = Result.Samples[0];
        var second = Result.Samples[1];
        var shift = Test.Estimate;

        // With many ties the shift can be zero although the ranks differ.
        var sign = Math.Sign(shift is { Value: not 0 } ? shift.Value : Test.Detail("rank_biserial") ?? 0);
        var (direction, low, high) = sign < 0 ? ("lower", -shift?.High, -shift?.Low) : ("higher", shift?.Low, shift?.High);
        var centres = Test.StatisticName == "t"
            ? $"means {Number(first.Mean)} and {Number(second.Mean)}"
            : $"medians {Number(first.Median)} and {Number(second.Median)}";
        var unit = Result.Unit == "%" ? "percentage points" : Result.Unit;
        var size = shift is { Value: not 0 } ? $"{Amount(Math.Abs(shift.Value), unit)} " : "";
        var interval = low is null ? "" : $"95% CI {Number(low)} to {Number(high)}; ";
        var levels = Levels(first.Name, second.Name);
        return $"was {size}{direction} {levels.First} than {levels.Second} ({interval}{centres})";
    }
}
