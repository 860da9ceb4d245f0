using System.Numerics.Tensors;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.SourceSeparation.Muscles;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SourceSeparation.Steps;

internal sealed class IdentifyStep : IStep
{
    private const int CandidatesKept = 5;

    public StepDefinition Definition => SourceSeparationSteps.Identify;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.SourceSeparation;
        var separated = await context.OutputOfAsync(SourceSeparationSteps.Separate, cancellation);
        var series = separated.Series[0];
        var components = separated.DetailsAs<SeparatedSources>().Components;
        var reader = new SampleReader(context.Store, series);
        var first = await reader.ReadAsync<float>(0, .., cancellation);
        var loaded = await context.LoadDesignAsync(context.Input.Recordings[0], series, first, cancellation);
        var design = loaded.Design;

        var scores = new ComponentScores(design, settings.Muscles, components.Count);
        var envelopes = new List<float[]>();
        var envelope = new double[design.Length];
        for (var component = 0; component < components.Count; component++)
        {
            cancellation.ThrowIfCancellationRequested();
            design.Envelope(await reader.ReadAsync<float>(component, .., cancellation), envelope);
            scores.Add(component, envelope);
            envelopes.Add(Thumbnails.Means(envelope));
        }

        var ranking = scores.Ranking;
        var chosen = ComponentChoice.Choose(ranking, settings.Matching.Assignment);
        var output = new StepOutput();
        var details = new MuscleIdentification
        {
            Contractions = { design.Contractions },
            EnvelopeSums = scores.EnvelopeSums,
            TimingSums = scores.TimingSums,
        };
        foreach (var (index, muscle) in settings.Muscles.Index())
        {
            var component = chosen[index];
            var score = ranking[index];
            var correlations = scores.Correlations[index];
            var match = new IdentifiedMuscle { Name = muscle.Name, Component = component + 1, R = double.NaN, Margin = double.NaN };
            details.Muscles.Add(match);
            match.Flags.Add(series.FlagsWithin(series.StartS, series.EndS).Union(loaded.Flags));
            if (component == ComponentChoice.None)
            {
                IdentificationFindings.ReportUnmatched(output, match, isExpected: double.IsFinite(score[0]));
                continue;
            }

            var order = Enumerable.Range(0, components.Count).OrderByDescending(other => score[other]).ToList();
            match.R = correlations[component];
            var runnerUp = order.Where(other => other != component).Select(other => score[other]).FirstOrDefault(double.NaN);
            match.Margin = score[component] - runnerUp;
            match.Candidates.Add(order.Take(CandidatesKept).Select(other => new CandidateComponent
            {
                Component = other + 1,
                R = correlations[other],
                Envelope = new Thumbnail(series.Channels[other], series, ScaledToOne(envelopes[other])),
            }));
            var rival = settings.Muscles.ElementAtOrDefault(Array.IndexOf(chosen, order[0]))?.Name;
            IdentificationFindings.ReportMatch(output, match, components[component].Status, rival, settings.Matching);

            var samples = await reader.ReadAsync<float>(component, .., cancellation);
            design.Envelope(samples, envelope);
            if (details.Stages.Count == 0)
            {
                var name = $"{series.Channels[component]} ({muscle.Name})";
                details.Stages.Add(new Thumbnail(name, series, Thumbnails.Outline<float>(samples)));
                details.Stages.Add(new Thumbnail($"Envelope of {name}", series, envelopes[component]));
            }

            var scoring = new SampleScoring(design, muscle, envelope);
            Draw(match, scoring, design, muscle);
            IdentificationFindings.ReportScores(output, match, scoring, design, samples);
        }

        IdentificationFindings.ReportRun(output, details, loaded);
        output.Details = Any.Pack(details);
        return output;
    }

    private static float[] ScaledToOne(float[] values)
    {
        var lowest = TensorPrimitives.MinNumber<float>(values);
        var highest = TensorPrimitives.MaxNumber<float>(values);
        return Array.ConvertAll(values, value => (value - lowest) / (highest - lowest));
    }

    private static void Draw(IdentifiedMuscle match, SampleScoring scoring, RunDesign design, ExpectedMuscle muscle)
    {
        match.Threshold = scoring.Threshold;
        match.Envelope = new Thumbnail(muscle.Name, design.Grid, Thumbnails.Means(scoring.Envelope));
        match.Predicted = new Thumbnail(muscle.Name, design.Grid, Thumbnails.Means(design.Predicted(muscle)));
        if (!scoring.HasRest)
        {
            return;
        }

        var reference = ThresholdCondition.Reference(scoring.Threshold);
        for (var point = 0; point < match.Envelope.Values.Count; point++)
        {
            var counts = scoring.Count(reference, Thumbnails.Stretch(design.Length, point, match.Envelope.Values.Count));

            // Each point takes the commonest class of its samples. The counts are in the order of SampleClass.
            int[] byClass = [0, counts.TruePositives, counts.FalseNegatives, counts.TrueNegatives, counts.FalsePositives];
            match.Classes.Add((SampleClass)Array.IndexOf(byClass, byClass.Max()));
        }
    }
}
