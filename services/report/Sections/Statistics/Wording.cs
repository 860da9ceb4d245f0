using System.Globalization;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Report.Sections.Statistics;

/// <summary>Names and numbers as a paper prints them.</summary>
internal static class Wording
{
    private static readonly string[] Abbreviations = ["sd", "vaf", "emg", "fma", "ue", "fim", "mvc", "rms"];

    /// <summary>"FMA UE" from <c>fma_ue</c>, for names that the vocabulary does not have.</summary>
    public static string Words(string name) =>
        string.Join(' ', name.Split('_').Select(word => Abbreviations.Contains(word) ? word.ToUpperInvariant() : word));

    /// <summary>The vocabulary's title of a measure or an angle. Any other name, such as a muscle's, is put into words.</summary>
    public static string TitleOf(string name) => Terms.Find<Measure>(name)?.Title ?? Terms.Find<Angle>(name)?.Title ?? Capital(Words(name));

    /// <summary>A joint, muscle or pair, to stand inside a sentence.</summary>
    public static string TargetInWords(string target) => Terms.Find<Angle>(target) is { } angle ? InSentence(angle.Title) : Words(target);

    /// <summary>A test's other variable, such as "change in FMA UE" or "range of motion, elbow flexion".</summary>
    public static string VariableInWords(string name) =>
        string.Join(", ", name.Split('.').Select(part => string.Join(' ', part.Split(' ').Select(word => InSentence(TitleOf(word))))));

    /// <summary>A flag of values or a warning of a test.</summary>
    public static Term? FindFlag(string name) => Terms.Find<Flag>(name) ?? (Term?)Terms.Find<TestWarning>(name);

    public static string FlagInWords(string name) => InSentence(FindFlag(name)?.Title ?? Words(name));

    /// <summary>A measure's title with its unit, for an axis or a column.</summary>
    public static string Heading(Measure measure) => WithUnit(measure.Title, measure.Unit);

    /// <summary>Without its first capital, unless that begins an abbreviation.</summary>
    public static string InSentence(string title) =>
        title is [var first, var second, ..] && char.IsLower(second) ? char.ToLowerInvariant(first) + title[1..] : title;

    public static string ProtocolTitle(string name) => name == "" ? "Without a protocol" : $"Protocol {name}";

    public static string Capital(string text) => text == "" ? "" : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Three significant digits, but every digit before the point.</summary>
    public static string Number(double? value) => value switch
    {
        null => "",
        0 => "0",
        > -1e-4 and < 1e-4 or > 1e7 or < -1e7 => value.Value.ToString("0.0#e+0", CultureInfo.InvariantCulture),
        _ => value.Value.ToString($"F{Math.Max(0, 2 - (int)Math.Floor(Math.Log10(Math.Abs(value.Value))))}", CultureInfo.InvariantCulture),
    };

    public static string Df(double? df) => $"{df:0.#}";

    /// <summary>A third decimal that would round across 0.05 gets a fourth.</summary>
    public static string P(double? p) => p switch
    {
        null => "",
        < 0.001 => "< 0.001",
        >= 0.0495 and < 0.05 => $"{Math.Floor(p.Value * 1e4) / 1e4:0.0000}",
        _ => $"{p:0.000}",
    };

    public static string PIs(double? p) => p < 0.001 ? "p < 0.001" : $"p = {P(p)}";

    public static string Stars(double? p) => p switch
    {
        < 0.001 => "***",
        < 0.01 => "**",
        < 0.05 => "*",
        _ => "",
    };

    public static string Amount(double value, string unit) =>
        Number(value) + (unit switch { "" or "count" => "", "deg" => "°", "%" => "%", _ => $" {unit}" });

    public static string WithUnit(string name, string unit) =>
        unit == "" ? name : $"{name} ({unit.Replace("deg", "°").Replace("%2", "%²")})";

    public static string Interval(Estimate? estimate) => estimate switch
    {
        null => "",
        { Low: null } => Number(estimate.Value),
        _ => $"{Number(estimate.Value)} [{Number(estimate.Low)}, {Number(estimate.High)}]",
    };

    public static string Effect(Estimate? effect) => effect is null ? "" : $"{EffectName(effect)} = {EffectSize(effect)}";

    public static string EffectName(Estimate effect) => effect.Name.Replace("epsilon", "ε").Replace("eta", "η").Replace(" squared", "²");

    public static string EffectSize(Estimate effect)
    {
        static string Rounded(double? value) => Math.Abs(value ?? 0) < 100 ? $"{value:0.00}" : Number(value);
        return Rounded(effect.Value) + (effect.Low is null ? "" : $" [{Rounded(effect.Low)}, {Rounded(effect.High)}]");
    }

    public static string Quartiles(SampleSummary? sample) =>
        sample is null ? "" : $"{Number(sample.Median)} [{Number(sample.Q1)}, {Number(sample.Q3)}]";

    public static string MeanAndSd(SampleSummary? sample) => sample switch
    {
        null => "",
        { Sd: null } => Number(sample.Mean),
        _ => $"{Number(sample.Mean)} ± {Number(sample.Sd)}",
    };

    /// <summary>Cohen's words for the r of a rank test, at the edges that Rozevink et al. (2023) use.</summary>
    public static string Size(double r) => r switch
    {
        >= 0.5 => "large",
        >= 0.3 => "medium",
        _ => "small",
    };

    public static string Subject(string measure, string target) =>
        target is "" or "movement" or "mean" ? TitleOf(measure) : $"{TitleOf(measure)} of {TargetInWords(target)}";

    public static string Subject(ComparisonResult result)
    {
        if (result.Measure == NormalisedCurves.Angle && result.Target != "")
        {
            return TitleOf(result.Target);
        }

        // The peak extension is the wrist's, and not the wrist flexion's.
        var isOfJoint = result.Measure == MovementMeasures.PeakFlexion || result.Measure == MovementMeasures.PeakExtension;
        return Subject(result.Measure, isOfJoint ? result.Target.Replace("_flexion", "") : result.Target);
    }

    /// <summary>A task, an arm or a level of several words speaks for itself; any other needs its column's name.</summary>
    public static string Conditions(IEnumerable<NamedText> conditions, bool namingTask = false) => string.Join(", ", conditions
        .Where(condition => condition is not { Name: "task", Text: "recording" })
        .Select(condition => condition.Name switch
        {
            "task" when !namingTask => condition.Text,
            "protocol" => condition.Text,
            not ("task" or "without") when !namingTask && condition.Text.Split('-') is [{ Length: > 3 }, _, ..] => condition.Text,
            "arm" => $"{condition.Text} arm",
            _ => $"{Words(condition.Name)} {condition.Text}",
        }));

    public static string Title(ComparisonFamily family)
    {
        var title = family.Comparison.Title;
        if (title == "")
        {
            title = $"{Capital(family.Name)} ({SettingNames.Of(family.Comparison.Test)})";
        }

        return family.Protocol == "" ? title : $"{title} ({family.Protocol})";
    }

    /// <summary>For a place that already names the protocol.</summary>
    public static string ShortTitle(ComparisonFamily family) => family.Comparison.Title == "" ? Title(family) : family.Comparison.Title;
}
