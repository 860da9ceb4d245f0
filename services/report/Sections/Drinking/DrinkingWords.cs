using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Drinking;

/// <summary>How the pages of the drinking task name its methods and measures.</summary>
internal static class DrinkingWords
{
    public static string Method(IDictionary<string, string> labels) =>
        $"{labels[DrinkingColumns.PhaseRule]} rule, from {labels[DrinkingColumns.MeasuredBy].Replace('-', ' ')}";

    public static string Setup(string stated) => stated == "" ? "not stated" : stated;

    /// <summary>The first two cells of a measure's row.</summary>
    public static TextCell[] Heads(OutcomeKey key) =>
        [Wording.WithUnit(Wording.TitleOf(key.Measure), key.Unit), key.Target == Targets.Movement ? "" : Wording.Words(key.Target)];

    public static string FormatOf(OutcomeKey key) => key.Unit switch
    {
        MeasureUnits.Metres => "0.000",
        MeasureUnits.Seconds or MeasureUnits.MetresPerSecond or MeasureUnits.None => "0.00",
        MeasureUnits.Count => "0.#",
        _ => "0.0",
    };
}
