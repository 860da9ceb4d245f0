using System.Globalization;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Report.Sections.Statistics;

/// <summary>Names and numbers as a paper prints them.</summary>
internal static class Wording
{
    /// <summary>"repetition SD" from <c>repetition_sd</c>.</summary>
    public static string Words(string name) => string.Join(' ', name.Split('_').Select(word =>
        word is "sd" or "vaf" or "emg" or "ilsk" or "sparc" or "fma" or "ue" or "fim" or "mvc" or "rms" ? word.ToUpperInvariant() : word));

    /// <summary>The statistics' <c>cohort</c>.</summary>
    public static string Cohort(Participant person) =>
        person.Facts.GetValueOrDefault("cohort") ?? (person.Affected == Side.Unspecified ? "healthy" : "stroke");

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

    public static string Stars(double? p) => p < 0.001 ? "***" : p < 0.01 ? "**" : p < 0.05 ? "*" : "";

    public static string Amount(double value, string unit) =>
        Number(value) + (unit switch { "" or "count" => "", "deg" => "°", "%" => "%", _ => $" {unit}" });

    public static string WithUnit(string name, string unit) =>
        unit == "" ? name : $"{name} ({unit.Replace("deg", "°").Replace("%2", "%²")})";

    public static string Interval(Estimate? estimate) =>
        estimate is null
            ? ""
            : Number(estimate.Value) + (estimate.Low is null ? "" : $" [{Number(estimate.Low)}, {Number(estimate.High)}]");

    public static string Effect(Estimate? effect) => effect is null ? "" : $"{EffectName(effect)} = {EffectSize(effect)}";

    public static string EffectName(Estimate effect) => effect.Name.Replace("epsilon", "ε").Replace("eta", "η").Replace(" squared", "²");

    public static string EffectSize(Estimate effect)
    {
        static string Rounded(double? value) => Math.Abs(value ?? 0) < 100 ? $"{value:0.00}" : Number(value);
        return Rounded(effect.Value) + (effect.Low is null ? "" : $" [{Rounded(effect.Low)}, {Rounded(effect.High)}]");
    }

    public static string Quartiles(SampleSummary? sample) =>
        sample is null ? "" : $"{Number(sample.Median)} [{Number(sample.Q1)}, {Number(sample.Q3)}]";

    public static string MeanAndSd(SampleSummary? sample) =>
        sample is null ? "" : Number(sample.Mean) + (sample.Sd is null ? "" : $" ± {Number(sample.Sd)}");

    /// <summary>Cohen's words for the r of a rank test, at the edges that Rozevink et al. (2023) use.</summary>
    public static string Size(double r) => r >= 0.5 ? "large" : r >= 0.3 ? "medium" : "small";

    public static string Subject(string measure, string target) =>
        Capital(Words(measure == "r" ? "correlation" : measure == "r_held_out" ? "held-out correlation" : measure))
        + (target is "" or "movement" or "mean" ? "" : $" of {Words(target)}");

    public static string Subject(ComparisonResult result) => result switch
    {
        { Measure: "angle", Target: not "" } => Capital(Words(result.Target)),
        { Measure: "peak_flexion" or "peak_extension" } => Subject(result.Measure, result.Target.Replace("_flexion", "")),
        _ => Subject(result.Measure, result.Target),
    };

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

    public static string Title(ComparisonFamily family) =>
        (family.Comparison.Title == "" ? $"{Capital(family.Name)} ({SettingNames.Of(family.Comparison.Test)})" : family.Comparison.Title)
        + (family.Protocol == "" ? "" : $" ({family.Protocol})");
}
