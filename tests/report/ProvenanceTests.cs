using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Pages;
using Biomech.Testing;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Report.Tests;

public sealed class ProvenanceTests
{
    [Fact]
    public async Task AnalystsEdit_IsListedWithItsAuthorOnEveryLevel()
    {
        var edit = new RecordingEdit
        {
            Author = "analyst-1",
            MadeAt = Timestamp.FromDateTime(new DateTime(2025, 3, 4, 5, 6, 0, DateTimeKind.Utc)),
            ExcludedRepetition = new RepetitionRef { Task = "reach", Repetition = 2 },
        };
        var recording = new Recording { Id = "one", Participant = new() { Site = "north", Id = "P01" }, Edits = { edit } };
        var input = new StepInput
        {
            Recordings = { new RecordingInput { Recording = recording } },
            Participants = { new ParticipantInput { Participant = recording.Participant } },
        };

        foreach (var step in PageStep.All)
        {
            var pages = await step.BuildAsync(new StepContext(input, new MemoryChunkStore(), 1), TestContext.Current.CancellationToken);

            Assert.Contains("one|reach 2 was excluded.|analyst-1|2025-03-04 05:06", pages.Pages[0].Sections.SelectMany(Rows));
        }
    }

    private static IEnumerable<string> Rows(Block block) => block switch
    {
        Section section => section.Blocks.SelectMany(Rows),
        TextTable table => table.Rows.Select(row => string.Join('|', row.Select(cell => cell.Text))),
        _ => [],
    };
}
