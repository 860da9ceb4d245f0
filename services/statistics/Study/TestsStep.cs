using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Formats.Studies;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Outcomes;
using Biomech.Statistics.Scripts;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Statistics.Study;

internal sealed class TestsStep : IStep
{
    public StepDefinition Definition => StatisticsSteps.Tests;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var outcomes = StepContext.OutputIn(context.Input.Upstream, StatisticsSteps.Outcomes)!;
        var table = await context.Store.LoadBytesAsync(outcomes, cancellation);
        var data = new StudyData(OutcomeTable.GroupsIn(table), context.Input);
        var doubtful = OutcomeTable.DoubtfulRecordingsIn(table);
        var analysis = new AnalysisTable(data);
        var scripts = new ScriptFolder(data, analysis);
        var families = new PlannedComparisons(data, OutcomeTable.OriginsIn(table), context.Threads, cancellation).Run(scripts.Add);
        var descriptives = new MeasureDescriptives(data);
        var statistics = new StudyStatistics
        {
            Families = { families },
            Sites = { SiteScreening.Screen(data, [.. descriptives.Summaries], context.Input, doubtful) },
            Measures = { descriptives.Summaries },
            Facts = { ParticipantScores.Summaries(data.People) },
        };
        var output = new StepOutput
        {
            Details = Any.Pack(statistics),
            Tables =
            {
                ResultTables.Tests(families), ResultTables.Samples(families), descriptives.OverParticipants(),
                ParticipantScores.Table(data.People), ResultTables.OfGroupsAndPeople(families), analysis.Scores(),
            },
            Files =
            {
                await LargeCsv.SaveAsync("participant_means.csv", descriptives.ByParticipant(), context.Store, cancellation),
                await LargeCsv.SaveAsync(AnalysisTable.FileName, analysis.Outcomes(), context.Store, cancellation),
                await scripts.SaveAsync(context.Store, cancellation),
            },
            Methods = { StatisticsMethods.Of(families, data.Settings) },
            Warnings = { StudyMistakes.In(data, families, context.Input.StudySettings?.Statistics) },
        };
        output.Warnings.Add(data.Design.UnmatchedBaselines(data.Levels));
        output.Warnings.Add(VisitList.Doubts([.. context.Input.Recordings.Select(input => input.Recording)]));
        output.Warnings.Add(context.Input.SettingConflicts.Select(MixedSettings.InWords));
        var mixed = families.SelectMany(family => family.Results).SelectMany(result => result.Warnings)
            .FirstOrDefault(warning => warning.Name == TestWarnings.MixedSettings);
        if (mixed is not null)
        {
            output.AddCheck(
                "Settings", Verdict.Doubtful, mixed.Text, $"Analyse all recordings alike; tests.csv marks each such test {mixed.Name}.");
        }

        foreach (var site in statistics.Sites.Where(site => site.Findings.Count > 0))
        {
            output.AddCheck(
                "Sites", Verdict.Doubtful, $"Site {site.Site} stands apart. {string.Join(' ', site.Findings)}",
                "Check its units, sensor placement and participants before pooling the sites.");
        }

        return output;
    }
}
