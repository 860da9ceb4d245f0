namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of the tables of tests and descriptives.</summary>
public static class TestColumns
{
    public static readonly Column Comparison = new("comparison", "Comparison")
    {
        Meaning = "The name of the planned comparison. P values are adjusted within it.",
        Source = Sources.Biomech,
    };

    public static readonly Column Test = new("test", "Test")
    {
        Meaning = "The kind of test that the comparison asks for.",
        Source = Sources.Biomech,
    };

    public static readonly Column Conditions = new("conditions", "Conditions")
    {
        Meaning = "The arm, labels and groups to which the row is limited, as name=level.",
        Source = Sources.Biomech,
    };

    public static readonly Column Term = new("term", "Term")
    {
        Meaning = "What was tested: two levels, a model's term or a coefficient. A difference is the first level minus the second.",
        Source = Sources.Biomech,
    };

    public static readonly Column FollowUp = new("follow_up", "Follow-up test")
    {
        Meaning = "True for a pair or a coefficient that follows a main test. It is adjusted among its like only.",
        Source = Sources.Biomech,
    };

    public static readonly Column Status = new("status", "Status")
    {
        Meaning = "Of a test: tested or not testable. Of an electrode: whether it was used, or why not. Of a component: converged, "
            + "not_converged or unidentifiable.",
        Source = Sources.Biomech,
    };

    public static readonly Column Reason = new("reason", "Reason")
    {
        Meaning = "Why the data do not allow the test.",
        Source = Sources.Biomech,
    };

    public static readonly Column UnitOfAnalysis = new("unit_of_analysis", "Unit of analysis")
    {
        Meaning = "The columns that make one observation. With more than the participant, one person's values count as independent.",
        Source = Sources.Biomech,
    };

    public static readonly Column Participants = new("participants", "Participants")
    {
        Meaning = "How many people gave values to the row.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column N = new("n", "Observations")
    {
        Meaning = "How many observations the row rests on: pairs in a paired test, people in descriptives, and repetitions in a "
            + "participant's mean.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column Method = new("method", "Method")
    {
        Meaning = "The test as it was run, such as exact or asymptotic.",
        Source = Sources.Biomech,
    };

    public static readonly Column StatisticName = new("statistic_name", "Name of the statistic")
    {
        Meaning = "Which test statistic is given, such as t or F.",
        Source = Sources.Biomech,
    };

    public static readonly Column Statistic = new("statistic", "Test statistic")
    {
        Meaning = "The value of the test statistic.",
        Source = Sources.Biomech,
    };

    public static readonly Column Df = new("df", "Degrees of freedom")
    {
        Meaning = "Of the test statistic; for an F test, of its numerator.",
        Source = Sources.Biomech,
    };

    public static readonly Column DfDenominator = new("df_denominator", "Denominator degrees of freedom")
    {
        Meaning = "The second degrees of freedom of an F test.",
        Source = Sources.Biomech,
    };

    public static readonly Column P = new("p", "p")
    {
        Meaning = "The two-sided probability of so large a result if there were no effect, not adjusted for the other tests.",
        Source = Sources.Biomech,
    };

    public static readonly Column PHolm = new("p_holm", "Holm's p")
    {
        Meaning = "The p value, adjusted so that even one false finding in the comparison is unlikely.",
        Source = Sources.Holm1979,
    };

    public static readonly Column PBh = new("p_bh", "Benjamini-Hochberg p")
    {
        Meaning = "The p value, adjusted to limit the share of false findings in the comparison.",
        Source = Sources.BenjaminiHochberg1995,
    };

    public static readonly Column PMin = new("p_min", "Lowest possible p")
    {
        Meaning = "The lowest p that an exact test can give with so few observations. It is 0 for a test without such a floor.",
        Source = Sources.Biomech,
    };

    public static readonly Column EstimateName = new("estimate_name", "Name of the estimate")
    {
        Meaning = "Which estimate is given, such as a mean difference.",
        Source = Sources.Biomech,
    };

    public static readonly Column Estimate = new("estimate", "Estimate")
    {
        Meaning = "The size of the difference or coefficient, in the row's unit.",
        Source = Sources.Biomech,
    };

    public static readonly Column EstimateLow = new("estimate_low", "Estimate, lower limit")
    {
        Meaning = "The lower end of the estimate's 95% confidence interval.",
        Source = Sources.Biomech,
    };

    public static readonly Column EstimateHigh = new("estimate_high", "Estimate, upper limit")
    {
        Meaning = "The upper end of the estimate's 95% confidence interval.",
        Source = Sources.Biomech,
    };

    public static readonly Column EffectName = new("effect_name", "Name of the effect size")
    {
        Meaning = "Which effect size is given, such as r or d.",
        Source = Sources.Biomech,
    };

    public static readonly Column Effect = new("effect", "Effect size")
    {
        Meaning = "The size of the effect without a unit, so that measures can be compared.",
        Source = Sources.Biomech,
    };

    public static readonly Column EffectLow = new("effect_low", "Effect size, lower limit")
    {
        Meaning = "The lower end of the effect size's 95% confidence interval.",
        Source = Sources.Biomech,
    };

    public static readonly Column EffectHigh = new("effect_high", "Effect size, upper limit")
    {
        Meaning = "The upper end of the effect size's 95% confidence interval.",
        Source = Sources.Biomech,
    };

    public static readonly Column PExact = new("p_exact", "Exact p")
    {
        Meaning = "A rank test's p, from counting every possible arrangement of the ranks.",
        Source = Sources.Biomech,
    };

    public static readonly Column PAsymptotic = new("p_asymptotic", "Asymptotic p")
    {
        Meaning = "A rank test's p by the large-sample approximation, corrected for ties, as SPSS prints it.",
        Source = Sources.Biomech,
    };

    public static readonly Column WPlus = new("w_plus", "Positive rank sum")
    {
        Meaning = "The sum of the ranks of the pairs in which the first level is higher.",
        Source = Sources.Biomech,
    };

    public static readonly Column WMinus = new("w_minus", "Negative rank sum")
    {
        Meaning = "The sum of the ranks of the pairs in which the first level is lower.",
        Source = Sources.Biomech,
    };

    public static readonly Column Z = new("z", "z")
    {
        Meaning = "A rank test's statistic, in standard deviations from what chance gives. "
            + "In activity_counts.csv: the counts of one second on the sensor's z axis, which ActiLife calls axis 3.",
        Source = Sources.Biomech,
    };

    public static readonly Column Se = new("se", "Standard error")
    {
        Meaning = "The standard error of the estimate.",
        Source = Sources.Biomech,
    };

    public static readonly Column Details = new("details", "Details")
    {
        Meaning = "Further figures of this kind of test, as name=value.",
        Source = Sources.Biomech,
    };

    public static readonly Column Warnings = new("warnings", "Warnings")
    {
        Meaning = "Doubts about the test itself, joined by semicolons. Each has its own entry among the flags.",
        Source = Sources.Biomech,
    };

    public static readonly Column Level = new("level", "Level")
    {
        Meaning = "The group or condition that the row describes, or the two whose paired differences it describes.",
        Source = Sources.Biomech,
    };

    public static readonly Column Mean = new("mean", "Mean")
    {
        Meaning = "The mean of the observations.",
        Source = Sources.Biomech,
    };

    public static readonly Column Sd = new("sd", "Standard deviation")
    {
        Meaning = "The sample standard deviation of the observations.",
        Source = Sources.Biomech,
    };

    public static readonly Column Median = new("median", "Median")
    {
        Meaning = "The middle observation.",
        Source = Sources.Biomech,
    };

    public static readonly Column Q1 = new("q1", "First quartile")
    {
        Meaning = "A quarter of the observations lie below it.",
        Source = Sources.Biomech,
    };

    public static readonly Column Q3 = new("q3", "Third quartile")
    {
        Meaning = "Three quarters of the observations lie below it.",
        Source = Sources.Biomech,
    };

    public static readonly Column Minimum = new("minimum", "Minimum")
    {
        Meaning = "The lowest observation.",
        Source = Sources.Biomech,
    };

    public static readonly Column Maximum = new("maximum", "Maximum")
    {
        Meaning = "The highest observation.",
        Source = Sources.Biomech,
    };

    public static readonly Column Family = new("family", "Family")
    {
        Meaning = "Primary for the main test of a primary outcome; illustrative for a test that is kept out of the findings, "
            + "such as a paper's own form; else secondary.",
        Source = Sources.Biomech,
    };

    public static readonly Column Person = new("person", "Person")
    {
        Meaning = "The site and the participant's id together, which is unique in the study.",
        Source = Sources.Biomech,
    };

    public static readonly Column GroupLevel = new("group_level", "Group compared")
    {
        Meaning = "The level of the comparison's factor that the row belongs to.",
        Source = Sources.Biomech,
    };

    public static readonly Column VisitLevel = new("visit_level", "Visit compared")
    {
        Meaning = "The visit of a trial that the estimated mean is for.",
        Source = Sources.Biomech,
    };

    public static readonly Column ZScore = new("z_score", "z-score")
    {
        Meaning = "How many of the reference's standard deviations the value lies above the reference's mean.",
        Source = Sources.Biomech,
    };

    public static readonly Column OutsideReference = new("outside_reference", "Outside the reference range")
    {
        Meaning = "True if the value lies outside the range that holds 95% of healthy people.",
        Source = Sources.Biomech,
    };

    public static readonly Column Responder = new("responder", "Responder")
    {
        Meaning = "True if the participant improved by at least the comparison's smallest change.",
        Source = Sources.Biomech,
    };
}
