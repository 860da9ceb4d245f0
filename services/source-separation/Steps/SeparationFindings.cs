using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SourceSeparation.Separators;

namespace Biomech.SourceSeparation.Steps;

/// <summary>Puts a separation into words and tables.</summary>
internal static class SeparationFindings
{
    private const string Topic = "Source separation";

    // The usual rule of thumb for a trustworthy ICA asks for several samples for each entry of the unmixing matrix.
    private const int ComfortableSamplesPerWeight = 5;

    /// <param name="component">Counted from 1.</param>
    public static string NameOf(int component) => $"ic{component}";

    /// <summary>Adds the checks and the methods sentence, and returns the flags that the sources carry.</summary>
    public static List<string> Report(
        StepOutput output, SeparatedSources sources, Whitening whitening, int sampleCount, SourceSeparationSettings settings)
    {
        var flags = new List<string>();
        void AddFlag(Flag flag, string finding, string remedy)
        {
            flags.Add(flag);
            output.AddCheck(Topic, Verdict.Doubtful, finding, remedy);
        }

        var count = sources.Components.Count;
        if (sources.Rank < sources.Channels.Count)
        {
            var dependent = ChannelNumbers.Describe(whitening.DependentRows.Select(row => sources.Channels[row]));
            AddFlag(
                SourceFlags.RankDeficient,
                $"The {sources.Channels.Count} channels have rank {sources.Rank}, because of a linear dependency in {dependent}.",
                "That caps the number of components. Look for bridged electrodes, unless the array was re-referenced.");
        }

        if (settings.Components > count)
        {
            var finding = $"{settings.Components} components were requested, but the usable channels have rank {sources.Rank}.";
            output.AddCheck(
                Topic, Verdict.Doubtful, finding, $"{count} were extracted; set source-separation.components to {count} or fewer.");
        }

        var comfortableCount = ComfortableSamplesPerWeight * count * count;
        if (sampleCount < comfortableCount)
        {
            AddFlag(
                SourceFlags.FewSamples,
                $"{sampleCount} samples are few for {count} components, which are better served by {comfortableCount}.",
                "Record for longer, or lower source-separation.components.");
        }

        var unsettled = NamesWith(sources, ComponentStatus.NotConverged);
        var settled = NamesWith(sources, ComponentStatus.Converged);
        var iterations = sources.Components.Max(component => component.Iterations);
        var noise = settings.Method is SeparationMethod.Sobi or SeparationMethod.Wasobi ? "alike in spectrum" : "Gaussian";
        if (unsettled.Count > 0)
        {
            AddFlag(
                SignalFlags.NotConverged,
                $"The separation did not converge in {iterations} iterations: {string.Join(", ", unsettled)} had not settled.",
                "Raise source-separation.max_iterations, or try source-separation.method=picard.");
        }
        else if (settled.Count == 0)
        {
            AddFlag(
                SourceFlags.Unidentifiable,
                $"The separation did not converge on any source in {iterations} iterations: all {count} components are {noise}.",
                "They are arbitrary mixtures. Check that the muscles were active, or try another source-separation.method.");
        }
        else
        {
            var rest = settled.Count < count ? $" The other {count - settled.Count} are {noise}, and so not separable." : "";
            output.AddCheck(Topic, Verdict.Good, $"{settled.Count} of {count} components converged within {iterations} iterations.{rest}");
        }

        var starts = sources.Starts > 1 ? $", best of {sources.Starts} starts" : "";
        output.Methods.Add(
            $"The channels were whitened and unmixed into {count} components by {Describe(settings)}, with a tolerance of "
            + $"{settings.Tolerance:0.############}, at most {settings.MaxIterations} iterations and seed {settings.Seed}{starts}. "
            + "Components were scaled to unit variance and ordered by the variance that they explain.");
        return flags;
    }

    public static IEnumerable<Table> Tables(SeparatedSources sources)
    {
        var summary =
            new Table("components", "component", "variance_percent", "excess_kurtosis", "status", "iterations", "last_change", "stability");
        foreach (var (index, component) in sources.Components.Index())
        {
            summary.Add(
                NameOf(index + 1),
                component.VariancePercent,
                component.ExcessKurtosis,
                SettingNames.Of(component.Status).Replace('-', '_'),
                component.Iterations,
                component.LastChange,
                component.HasStability ? component.Stability : null);
        }

        var mixing = ByChannel("mixing", sources, component => component.Mixing);
        var unmixing = ByChannel("unmixing", sources, component => component.Unmixing);
        return [summary, mixing, unmixing];
    }

    private static Table ByChannel(string name, SeparatedSources sources, Func<SourceComponent, IList<double>> weights)
    {
        var table = new Table(name, ["channel", .. sources.Components.Select((_, index) => NameOf(index + 1))]);
        foreach (var (row, channel) in sources.Channels.Index())
        {
            table.Add([channel, .. sources.Components.Select(component => (object)weights(component)[row])]);
        }

        return table;
    }

    private static List<string> NamesWith(SeparatedSources sources, ComponentStatus status) =>
        [.. sources.Components.Index().Where(entry => entry.Item.Status == status).Select(entry => NameOf(entry.Index + 1))];

    private static string Describe(SourceSeparationSettings settings) => settings.Method switch
    {
        SeparationMethod.FasticaDeflation =>
            $"FastICA with deflation and the {SettingNames.Of(settings.Contrast)} nonlinearity (Hyvärinen 1999)",
        SeparationMethod.Picard => "orthogonal Picard with the tanh score (Ablin, Cardoso and Gramfort 2018)",
        SeparationMethod.Infomax => "InfoMax (Bell and Sejnowski 1995), solved by Picard (Ablin, Cardoso and Gramfort 2018)",
        SeparationMethod.Sobi => $"SOBI over {settings.Lags} lags (Belouchrani et al. 1997)",
        SeparationMethod.Wasobi =>
            $"WASOBI with autoregressive order {settings.Lags} and {settings.Reweightings} reweightings (Tichavský and Yeredor 2009)",
        SeparationMethod.Jade => "JADE on all fourth-order cumulants (Cardoso and Souloumiac 1993)",
        _ => $"symmetric FastICA with the {SettingNames.Of(settings.Contrast)} nonlinearity (Hyvärinen 1999)",
    };
}
