namespace Biomech.Report.Methods;

/// <summary>Where a built-in protocol, with its own settings, differs from the paper that it follows.</summary>
internal static class Departures
{
    private const string Bhagubai = "Bhagubai (2019) counts repetitions as independent observations. Here the participant is the unit "
        + "of analysis; comparisons named as-published keep the thesis's form.";

    private static readonly (string Protocol, string Text)[] All =
    [
        ("bhagubai-fma", Bhagubai),
        ("bhagubai-blocks", Bhagubai),
        ("bhagubai-blocks", "The blocks of Bhagubai (2019) are repeated measures, so Friedman's test stands beside Kruskal-Wallis."),
        ("getrouw", "Getrouw's recursive EMG filters are read as zero-phase, which keeps the envelopes aligned with the movement. The "
            + "clocks are tied by one line through all marks, not trial by trial. The exact p leads, where the thesis prints the "
            + "asymptotic one."),
        ("pitman", "Pitman (2015) chooses and scores components on the same data; held-out r and a permutation test are added. The "
            + "thesis's 500 Hz band edge is left out where it reaches half the sampling rate, and its unstated FastICA settings are ours. "
            + "Components are assigned for the highest total r, where the thesis takes the least loss. "
            + "Its model treats the scorings of one run as independent, so a second model nests runs in participants."),
        ("rozevink", "Rozevink et al. (2023) print the asymptotic p. Here the exact p leads, with the asymptotic one beside it."),
        ("urra", "Urra filters the EMG after joining the repetitions and integrates it in bins; here the continuous record is filtered "
            + "and averaged by a moving window. The thesis leaves the synergies' scale and VAF undefined, so those rules are ours, as are "
            + "restarts and chance levels. It matches conditions by their activations, and we by default by their weights. It counts "
            + "movements and synergies as independent, which only comparisons named as-published do here."),
    ];

    public static List<string> Of(IEnumerable<string> protocols) =>
        [.. All.Where(departure => protocols.Contains(departure.Protocol)).Select(departure => departure.Text).Distinct()];
}
