using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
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
        var (array, usable) = (conditioned.Signals[0], conditioned.DetailsAs<ConditionedArray>().UsableChannels);
        var output = new StepOutput();
        foreach (var (name, variant) in context.Settings.SourceSeparation.Variants.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            var settings = context.Settings.SourceSeparation.Clone();
            settings.Method = variant.HasMethod ? variant.Method : settings.Method;
            settings.Contrast = variant.HasContrast ? variant.Contrast : settings.Contrast;
            var setting = $"source-separation.variants.{name}.channels";
            var channels = ChannelNumbers.Parse(variant.Channels, array.Samples.ChannelCount, setting).Intersect(usable).ToList();
            if (channels.Count == 0)
            {
                throw new BadInputException($"None of {setting} is usable; choose other channels.");
            }

            using var data = await context.Store.LoadBlocksAsync(array, channels, cancellation);
            var (sources, whitening) = Separation.RunInPlace(data, settings, new Machine(context.Threads, cancellation));
            sources.Channels.Add(channels);
            var findings = new StepOutput();
            var flags = SeparationFindings.Report(findings, sources, whitening, data.PresentCount, settings);
            output.Warnings.Add(findings.Warnings.Select(warning => $"Variant {name}: {warning}"));
            output.Methods.Add(findings.Methods.Select(sentence => $"Variant {name}, on {channels.Count} channels: {sentence}"));

            var samples = new float[data.Length];
            data.Read(0, samples);
            var (design, designFlags, _) = await context.LoadDesignAsync(context.Input.Recordings[0], array, samples, cancellation);
            var scores = new ComponentScores(design, settings.Muscles, data.Rows);
            var envelope = new double[data.Length];
            for (var component = 0; component < data.Rows; component++)
            {
                data.Read(component, samples);
                design.Envelope(samples, envelope);
                scores.Add(component, envelope);
            }

            flags.AddRange(designFlags.Concat(array.FlagsWithin(array.StartS, array.EndS)));
            foreach (var (muscle, component) in ComponentChoice.Choose(scores.Ranking, settings.Matching.Assignment).Index())
            {
                var key = IdentificationFindings.KeyOf("r_variant", settings.Muscles[muscle].Name);
                key.Labels["variant"] = name;
                var r = component == ComponentChoice.None ? double.NaN : scores.Correlations[muscle][component];
                output.AddOutcome(
                    key, r, flags.Concat(double.IsNaN(r) ? ["no_component"] : r < settings.Matching.MinR ? ["weak_match"] : []));
            }
        }

        return output;
    }
}
