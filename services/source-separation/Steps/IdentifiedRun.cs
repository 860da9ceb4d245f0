using System.Numerics.Tensors;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.SourceSeparation.Kernels;
using Biomech.SourceSeparation.Muscles;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Steps;

/// <summary>One of a participant's runs, with what the steps of its own scope found.</summary>
internal sealed record IdentifiedRun(RecordingInput Input, Signal Array, SeparatedSources Sources, MuscleIdentification Identification)
{
    public string Id => Input.Recording.Id;

    public SourceSeparationSettings Settings => Input.Settings.SourceSeparation;

    /// <summary>Equal for runs that can stand in for each other: one limb, one placing of one array, one activation table.</summary>
    public string Session
    {
        get
        {
            var matching = new SourceSeparationSettings { Muscles = { Settings.Muscles }, Matching = Settings.Matching };
            var sessionLabels = Settings.SessionLabels.Split(',', StringSplitOptions.TrimEntries);
            var labels = Input.Recording.Labels.Where(label => sessionLabels.Contains(label.Key, StringComparer.OrdinalIgnoreCase));
            return string.Join('\n', Input.Recording.Side, Array.Samples.ChannelCount, matching.ContentHash(), labels.InWords());
        }
    }

    public static async Task<IdentifiedRun> LoadAsync(StepContext context, RecordingInput input, CancellationToken cancellation)
    {
        async Task<StepOutput> OutputOfAsync(StepDefinition step) => await context.FindOutputAsync(input.Upstream, step, cancellation)
            ?? throw new InvalidOperationException($"{context.Input.Step} does not declare that it needs {step.Id}.");

        return new(
            input,
            (await OutputOfAsync(EmgArraySteps.Condition)).Signals[0],
            (await OutputOfAsync(SourceSeparationSteps.Separate)).DetailsAs<SeparatedSources>(),
            (await OutputOfAsync(SourceSeparationSteps.Identify)).DetailsAs<MuscleIdentification>());
    }

    /// <summary>For each other run and each muscle, the r that this run gives to the other's unmixing and choice.</summary>
    public async Task<double[][]> ScoreAsync(StepContext context, IReadOnlyList<IdentifiedRun> others, CancellationToken cancellation)
    {
        var scores = others.Select(_ => Settings.Muscles.Select(_ => double.NaN).ToArray()).ToArray();
        var filters = (
            from other in others.Index()
            let weights = UnmixingTransfer.Weights(other.Item.Sources, Sources.Channels)
            from match in other.Item.Identification.Muscles.Index()
            where match.Item.Component > 0 && Identification.Muscles[match.Index].Candidates.Count > 0
            select (Run: other.Index, Muscle: match.Index, Weights: weights[match.Item.Component - 1])).ToList();
        if (filters.Count == 0)
        {
            return scores;
        }

        using var data = await context.Store.LoadBlocksAsync(Array, Sources.Channels, cancellation);
        using var components = data.Blank(filters.Count);
        var unmixing = Matrix<double>.Build.DenseOfRowArrays(filters.Select(filter => filter.Weights));
        LinearPasses.Transform(unmixing, data, components, new Machine(context.Threads, cancellation));

        var samples = new float[data.Length];
        var envelope = new double[data.Length];
        components.Read(0, samples);
        var design = (await context.LoadDesignAsync(Input, Array, samples, cancellation)).Design;
        var predictions = Settings.Muscles.Select(muscle => design.Standardised(design.Predicted(muscle))).ToArray();
        foreach (var (row, (run, muscle, _)) in filters.Index())
        {
            components.Read(row, samples);
            design.Envelope(samples, envelope);
            scores[run][muscle] = TensorPrimitives.Dot<double>(predictions[muscle], design.Standardised(envelope));
        }

        return scores;
    }
}
