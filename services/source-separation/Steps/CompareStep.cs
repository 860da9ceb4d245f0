using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.SourceSeparation.Kernels;
using Biomech.SourceSeparation.Muscles;
using Biomech.SourceSeparation.Separators;

namespace Biomech.SourceSeparation.Steps;

/// <summary>The in-sample r of each variant. Their sources are not stored.</summary>
internal sealed class CompareStep : IStep
{
    public StepDefinition Definition => SourceSeparationSteps.Compare;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var conditioned = await context.OutputOfAsync(EmgArraySteps.Condition, cancellation);
        var array = conditioned.Signals[0];
        var usable = conditioned.DetailsAs<ConditionedArray>().UsableChannels;
        var output = new StepOutput();
        foreach (var (name, variant) in context.Settings.SourceSeparation.Variants.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            var settings = context.Settings.SourceSeparation.Clone();
            if (variant.HasMethod)
            {
                settings.Method = variant.Method;
            }

            if (variant.HasContrast)
            {
                settings.Contrast = variant.Contrast;
            }

            var channels = ChannelsOf(name, variant.Channels, array, usable);
            using var data = await context.Store.LoadBlocksAsync(array, channels, cancellation);
            var (sources, whitening) = Separation.RunInPlace(data, settings, new Machine(context.Threads, cancellation));
            sources.Channels.Add(channels);
            var findings = new StepOutput();
            var flags = SeparationFindings.Report(findings, sources, whitening, data.PresentCount, settings);
            output.Warnings.Add(findings.Warnings.Select(warning => $"Variant {name}: {warning}"));
            output.Methods.Add(findings.Methods.Select(sentence => $"Variant {name}, on {channels.Count} channels: {sentence}"));

            var firstComponent = new float[data.Length];
            data.Read(0, firstComponent);
            var loaded = await context.LoadDesignAsync(context.Input.Recordings[0], array, firstComponent, cancellation);
            flags.AddRange(loaded.Flags.Concat(array.FlagsWithin(array.StartS, array.EndS)));
            AddCorrelations(name, Score(data, loaded.Design, settings), settings, flags, output);
        }

        return output;
    }

    private static List<int> ChannelsOf(string variant, IEnumerable<string> chosen, Signal array, IEnumerable<int> usable)
    {
        var setting = $"source-separation.variants.{variant}.channels";
        var channels = ChannelNumbers.Parse(chosen, array.Samples.ChannelCount, setting).Intersect(usable).ToList();
        if (channels.Count == 0)
        {
            throw new BadInputException($"None of {setting} is usable; choose other channels.");
        }

        return channels;
    }

    private static ComponentScores Score(SampleBlocks components, RunDesign design, SourceSeparationSettings settings)
    {
        var scores = new ComponentScores(design, settings.Muscles, components.Rows);
        var samples = new float[components.Length];
        var envelope = new double[components.Length];
        for (var component = 0; component < components.Rows; component++)
        {
            components.Read(component, samples);
            design.Envelope(samples, envelope);
            scores.Add(component, envelope);
        }

        return scores;
    }

    private static void AddCorrelations(
        string variant, ComponentScores scores, SourceSeparationSettings settings, List<string> flags, StepOutput output)
    {
        foreach (var (muscle, component) in ComponentChoice.Choose(scores.Ranking, settings.Matching.Assignment).Index())
        {
            var r = component == ComponentChoice.None ? double.NaN : scores.Correlations[muscle][component];
            var ownFlags = flags.ToList();
            if (double.IsNaN(r))
            {
                ownFlags.Add(SourceFlags.NoComponent);
            }
            else if (r < settings.Matching.MinR)
            {
                ownFlags.Add(SourceFlags.WeakMatch);
            }

            var place = WholeRun.PlaceOf(settings.Muscles[muscle].Name);
            place.Labels["variant"] = variant;
            output.AddOutcome(SourceMeasures.RVariant, place, r, ownFlags);
        }
    }
}
