using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.SourceSeparation.Kernels;
using Biomech.SourceSeparation.Separators;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SourceSeparation.Steps;

internal sealed class SeparateStep : IStep
{
    private const int ComponentsDrawn = 12;

    public StepDefinition Definition => SourceSeparationSteps.Separate;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.SourceSeparation;
        var conditioned = await context.OutputOfAsync(EmgArraySteps.Condition, cancellation);
        var array = conditioned.Signals[0];
        var channels = conditioned.DetailsAs<ConditionedArray>().UsableChannels;
        using var data = await context.Store.LoadBlocksAsync(array, channels, cancellation);
        var (sources, whitening) = Separation.RunInPlace(data, settings, new Machine(context.Threads, cancellation));
        sources.Channels.Add(channels);

        var output = new StepOutput();
        var flags = SeparationFindings.Report(output, sources, whitening, data.PresentCount, settings);
        var series = new Signal
        {
            Name = "sources",
            Scale = 1,
            StartS = array.StartS,
            RateHz = array.RateHz,
            Channels = { sources.Components.Select((_, index) => SeparationFindings.NameOf(index + 1)) },
            Gaps = { array.Gaps },
            Doubts = { array.Doubts },
            Flags = { array.Flags.Concat(flags) },
        };
        using var writer = new SampleWriter(context.Store, SampleEncoding.Float32);
        var samples = new float[data.Length];
        for (var row = 0; row < data.Rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            data.Read(row, samples);
            await writer.AddChannelAsync(samples, cancellation);
            if (row < ComponentsDrawn)
            {
                sources.Thumbnails.Add(new Thumbnail(series.Channels[row], array, Thumbnails.Outline<float>(samples)));
            }
        }

        series.Samples = await writer.CompleteAsync(cancellation);
        output.Series.Add(series);
        output.Tables.Add(SeparationFindings.Tables(sources));
        output.Details = Any.Pack(sources);

        var inherited = series.FlagsWithin(series.StartS, series.EndS).ToList();
        var place = WholeRun.PlaceOf(Targets.ElectrodeArray);
        var identifiable = sources.Components.Count(component => component.Status != ComponentStatus.Unidentifiable);
        output.AddOutcome(SourceMeasures.SourceCount, place, sources.Components.Count, inherited);
        output.AddOutcome(SourceMeasures.IdentifiableSourceCount, place, identifiable, inherited);
        output.AddOutcome(SourceMeasures.SourceContrast, place, sources.Contrast, inherited);
        return output;
    }
}
