using Biomech.Contracts.V1;

namespace Biomech.Statistics.Study;

/// <summary>Sentences for a paper's methods section.</summary>
internal static class StatisticsMethods
{
    public static IEnumerable<string> Of(IReadOnlyList<ComparisonFamily> families, IReadOnlyList<StatisticsSettings> settings)
    {
        var run = families.Where(family => family.Results.Any(result => result.Tests.Any(test => test.P is not null))).ToList();
        var rules = settings.Select(own => own.Quartiles == QuartileRule.R ? "7" : "6").Distinct().Order(StringComparer.Ordinal);
        if (settings.Count > 0)
        {
            yield return "Repetitions were averaged within each participant, who was the unit of analysis unless a result says otherwise. "
                + $"Quartiles are Hyndman and Fan's (1996) type {string.Join(" or ", rules)}, "
                + "and type 7 in the table of participants.";
        }

        if (run.Count > 0)
        {
            var alphas = string.Join(" or ", run.Select(family => family.Alpha).Distinct());
            yield return $"Tests were two-sided at α = {alphas}, and p values were "
                + "adjusted within each planned comparison by the methods of Holm (1979) and of Benjamini and Hochberg (1995). "
                + string.Join(' ', run.Select(family => Sentence(family.Comparison)).Where(sentence => sentence != "").Distinct());
        }

        if (run.Exists(family => family.Results.Any(result => result.IsPrimary)))
        {
            yield return "The main tests of the primary outcomes were adjusted together, as a family of their own.";
        }

        if (families.Any(family => family.Results.Any(result => result.People.Any(person => person.Z is not null))))
        {
            yield return "Z-scores are distances from the reference mean in reference standard deviations. With controls as the "
                + "reference, the 95% range is that of Crawford and Howell (1998).";
        }

        var methods = run.SelectMany(family => family.Results).SelectMany(result => result.Tests).Select(test => test.Method).ToHashSet();
        bool Used(string form) => methods.Overlaps([$"Wilcoxon signed-rank, {form}", $"Mann-Whitney, {form}"]);
        if (Used("exact") || Used("asymptotic"))
        {
            const string approximate = "from the tie-corrected normal approximation, without continuity correction";
            var how = (Used("exact"), Used("asymptotic")) switch
            {
                (true, true) => $"exact, or where a result says so {approximate}",
                (true, false) => "exact",
                _ => approximate,
            };
            yield return $"Signed-rank and rank-sum p values were {how}.";
        }

        if (run.Exists(family => family.Results.Any(result => result.Forest is not null)))
        {
            yield return "The sites' mean differences were pooled with site as a random effect (DerSimonian and Laird 1986).";
        }
    }

    private static string Adjustments(Comparison comparison) =>
        $"{string.Join(", ", comparison.Covariates.Prepend("the baseline value"))} and the site";

    private static string Sentence(Comparison comparison) => comparison.Test switch
    {
        TestKind.Wilcoxon =>
            "Paired levels were compared by Wilcoxon's signed-rank test, with zero differences dropped, mid-ranks for ties, "
            + "the Hodges-Lehmann difference and r = |z| / √(2 × pairs).",
        TestKind.MannWhitney => "Independent groups were compared by the Mann-Whitney test with mid-ranks for ties.",
        TestKind.PairedT or TestKind.WelchT or TestKind.StudentT or TestKind.OneSampleT =>
            "Means were compared by t-tests, with intervals for Cohen's d from the noncentral t distribution.",
        TestKind.Friedman => "Several paired levels were compared by Friedman's test.",
        TestKind.KruskalWallis => "Several groups were compared by the Kruskal-Wallis test, followed by Dunn's (1964) test of each pair.",
        TestKind.Anova when comparison.Formula.Contains("Error(", StringComparison.Ordinal) =>
            "Repeated-measures analyses of variance tested each term in its own error stratum, assuming sphericity.",
        TestKind.Anova => "Analyses of variance used type III sums of squares.",
        TestKind.Trial =>
            $"The groups were compared at each visit after the baseline, adjusted for {Adjustments(comparison)}. With several such "
            + "visits, this was one mixed model with a random intercept for each participant, and with the effects of group and baseline "
            + "free at each visit, fitted by REML with Satterthwaite's degrees of freedom. Missing visits were taken to be missing at "
            + "random. Estimated means weigh the sites equally.",
        TestKind.Responders => "Shares of responders were compared by Fisher's exact test, with Newcombe's (1998) interval.",
        TestKind.Pearson => "Linear association was measured by Pearson's r.",
        TestKind.Spearman => "Rank association was measured by Spearman's ρ.",
        TestKind.FisherPooling =>
            "Correlations were pooled as Fisher's z, with a t interval on the participants' means. Best matches were tested against "
            + "their chance level.",
        TestKind.Regression => "Regressions were fitted by least squares.",
        TestKind.Logistic =>
            "Logistic models were fitted by maximum likelihood, or where a result says so by Firth's (1993) penalised likelihood.",
        TestKind.Lmm when comparison.Df == DfMethod.Containment =>
            $"The mixed model {comparison.Formula} was fitted by REML, with containment degrees of freedom (Pinheiro and Bates 2000).",
        TestKind.Lmm => $"The mixed model {comparison.Formula} was fitted by REML, with Satterthwaite's degrees of freedom.",
        TestKind.Reliability =>
            "Test-retest reliability is ICC(2,1) for absolute agreement (McGraw and Wong 1996), with MDC95 = 1.96 × √2 × SEM.",
        TestKind.PairedCurves or TestKind.UnpairedCurves =>
            "Curves were compared over the whole movement by a permutation test of the largest |t| (Nichols and Holmes 2002).",
        _ => "",
    };
}
