using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Arrays;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Steps;

internal sealed class MapsStep : IStep
{
    public StepDefinition Definition => EmgArraySteps.Maps;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var conditioned = await context.OutputOfAsync(EmgArraySteps.Condition, cancellation);
        var signal = conditioned.Signals[0];
        var array = conditioned.DetailsAs<ConditionedArray>();
        var layout = GridLayout.Parse(context.Settings.EmgProcessing.Grid.Rows, signal.Samples.ChannelCount);
        var sound = array.UsableChannels.Except(array.NoisyChannels).ToHashSet();
        var maps = context.Trials.Where(trial => !trial.IsCalibration)
            .Select(trial => new TrialMap(trial, Stretches.Missing(layout.Places.Count), []))
            .ToList();
        var reader = new SampleReader(context.Store, signal);
        var samples = new double[signal.Samples.Length];
        foreach (var (index, place) in layout.Places.Index().Where(place => sound.Contains(place.Item.Channel)))
        {
            await reader.FillAsync(samples, place.Channel - 1, 0, cancellation);
            foreach (var map in maps)
            {
                var window = TrialWindow.Of(map.Trial, signal, signal, samples, []);
                map.Rms[index] = window.Summarise(values => Fatigue.Rms(values));
                map.Flags.UnionWith(window.Flags);
            }
        }

        maps = maps.ConvertAll(map => map with { Rms = layout.Filled(map.Rms, sound) });
        var output = new StepOutput { Tables = { Tabulate(maps, layout, sound, signal.Unit) } };
        foreach (var (trial, rms, flags) in maps)
        {
            var place = trial.PlaceOf(Targets.ElectrodeArray);
            var (row, column) = layout.CentreOf(rms);
            output.AddOutcome(EmgMeasures.MapRms.In(signal.Unit), place, rms.Average(), flags);
            output.AddOutcome(EmgMeasures.MapCentreRow, place, row, flags);
            output.AddOutcome(EmgMeasures.MapCentreColumn, place, column, flags);
        }

        var tasks = maps.Where(map => Array.TrueForAll(map.Rms, double.IsFinite))
            .GroupBy(map => map.Trial.Labels.AfterTask(map.Trial.Task))
            .Select(task => MeanOf(task, layout));
        output.Details = Any.Pack(new AmplitudeMaps { Unit = signal.Unit, Columns = layout.Columns, Tasks = { tasks } });
        output.Describe($"Amplitude maps hold each electrode's RMS in a repetition, on a grid of {layout.Rows} by {layout.Columns}. "
            + "Faulty electrodes took the mean of their nearest neighbours, and a map's centre is its centre of gravity.");
        return output;
    }

    private static Table Tabulate(List<TrialMap> maps, GridLayout layout, HashSet<int> sound, string unit)
    {
        var table =
            new Table("amplitude_maps", "task", "repetition", "channel", "grid_row", "grid_column", "rms", "unit", "status", "labels");
        foreach (var (trial, values, _) in maps)
        {
            foreach (var (place, rms) in layout.Places.Zip(values))
            {
                var status = sound.Contains(place.Channel) ? "used" : "interpolated";
                table.Add(trial.Task, trial.Repetition, place.Channel, place.Row, place.Column, rms, unit, status, trial.Labels.InWords());
            }
        }

        return table;
    }

    private static AmplitudeMap MeanOf(IGrouping<string, TrialMap> task, GridLayout layout)
    {
        double[] means = [.. layout.Places.Select((_, index) => task.Average(map => map.Rms[index]))];
        var cells = Stretches.Missing(layout.Rows * layout.Columns);
        foreach (var (place, mean) in layout.Places.Zip(means))
        {
            cells[((place.Row - 1) * layout.Columns) + place.Column - 1] = mean;
        }

        var (row, column) = layout.CentreOf(means);
        return new AmplitudeMap { Task = task.Key, Rms = { cells }, CentreRow = row, CentreColumn = column };
    }

    /// <param name="Rms">One for each place of the layout.</param>
    private sealed record TrialMap(Trial Trial, double[] Rms, HashSet<string> Flags);
}
