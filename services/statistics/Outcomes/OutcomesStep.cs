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
        var sources = input.Recordings.Select(one => (one.Upstream, Person: (Participant?)one.Recording.Participant, one.Recording.Id))
            .Concat(input.Participants.Select(person => (person.Upstream, Person: (Participant?)person.Participant, Id: "")))
            .Append((input.Upstream, Person: null, Id: ""));
        foreach (var (upstream, person, recordingId) in sources)
        {
            var isDoubtful = upstream.Any(step => step.Output is null);
            foreach (var step in upstream.Where(step => step.Output is not null))
            {
                var output = await context.Store.LoadFieldsAsync<StepOutput>(step.Output, Read, cancellation);
                isDoubtful |= output.Quality.Any(check => check.Verdict != Verdict.Good);
                table.Add(output, person, recordingId);
            }

            if (isDoubtful && recordingId != "")
            {
                table.Table.DoubtfulRecordings.Add(recordingId);
            }
        }

        var file = await LargeCsv.SaveAsync("outcomes.csv", table.Table.ToRows(), context.Store, cancellation);
        return new StepOutput { Details = Any.Pack(table.Table), Files = { file } };
    }
}
