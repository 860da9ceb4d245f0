using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Statistics.Outcomes;

internal sealed class OutcomesStep : IStep
{
    private static readonly int[] Read = [StepOutput.QualityFieldNumber, StepOutput.OutcomesFieldNumber, StepOutput.CurvesFieldNumber];

    public StepDefinition Definition => StatisticsSteps.Outcomes;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var input = context.Input;
        var table = new OutcomeTableBuilder(input.Recordings.Select(recording => recording.Recording));
        var origins = new HashSet<(string Measure, string Step)>();
        foreach (var recording in input.Recordings)
        {
            var isSound = await AddAsync(recording.Upstream, recording.Recording.Participant, recording.Recording.Id);
            if (!isSound)
            {
                table.Table.DoubtfulRecordings.Add(recording.Recording.Id);
            }
        }

        foreach (var person in input.Participants)
        {
            await AddAsync(person.Upstream, person.Participant, recordingId: "");
        }

        await AddAsync(input.Upstream, participant: null, recordingId: "");
        table.Table.Origins.Add(origins.Select(origin => new MeasureOrigin { Measure = origin.Measure, Step = origin.Step })
            .OrderBy(origin => $"{origin.Measure} {origin.Step}", StringComparer.Ordinal));
        var file = await LargeCsv.SaveAsync("outcomes.csv", table.Table.ToRows(), context.Store, cancellation);
        return new StepOutput { Details = Any.Pack(table.Table), Files = { file } };

        // Tells whether every step has a result, and all their checks are good.
        async Task<bool> AddAsync(IReadOnlyList<Upstream> steps, Participant? participant, string recordingId)
        {
            var isSound = steps.All(step => step.Output is not null);
            foreach (var step in steps.Where(step => step.Output is not null))
            {
                var output = await context.Store.LoadFieldsAsync<StepOutput>(step.Output, Read, cancellation);
                isSound &= output.Quality.All(check => check.Verdict == Verdict.Good);
                origins.UnionWith(output.Outcomes.Select(outcome => outcome.Key).Concat(output.Curves.Select(curve => curve.Key))
                    .Select(key => (key.Measure, step.Step)));
                table.Add(output, participant, recordingId);
            }

            return isSound;
        }
    }
}
