using System.Text.RegularExpressions;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

/// <summary>Holds docs/study-file.md to what the reader accepts.</summary>
public sealed class StudyFileReferenceTests
{
    private static readonly string Page = Repository.Text("docs/study-file.md");

    [Fact]
    public void Keys_AreThoseThatAreRead()
    {
        static IEnumerable<string> Keys(string start) => Rows(start).SelectMany(row => Quoted(row[0])).Order();

        Assert.Equal(StudyFile.StudyKeys.Order(), Keys("## Study"));
        Assert.Equal(StudyFile.RecordingKeys.Order(), Keys("## Recordings"));
        Assert.Equal(StudyFile.FileKeys.Order(), Keys("| Key of a file"));
        Assert.Equal(StudyFile.SignalKeys.Order(), Keys("| Key of a signal"));
        Assert.Equal(EventRule.Keys.Order(), Keys("| Key of `events`"));
        Assert.Empty(ParticipantList.OwnKeys.Except(Rows("## Participants").SelectMany(row => row).SelectMany(Quoted)));
    }

    [Fact]
    public void KindsAndUnits_AreThoseThatAreRead()
    {
        var units = Rows("| `kind` | Columns").SelectMany(row => Quoted(row[0]), (row, kind) => (kind, Quoted(row[2]))).ToDictionary();
        var kinds = Enum.GetValues<SignalKind>().Skip(1).ToDictionary(kind => Spelling.Fold(SettingNames.Of(kind)));

        Assert.Equal(kinds.Keys.Order(), units.Keys.Order());
        Assert.All(kinds, kind => Assert.Equal(
            Units.Convert(kind.Value, "furlong") is null ? Units.Accepted(kind.Value).Order() : Enumerable.Empty<string>(),
            units[kind.Key].Order()));
    }

    [Fact]
    public void Lists_AreThoseOfTheCode()
    {
        static List<string> Listed(string start) => Quoted(Page[Page.IndexOf(start, StringComparison.Ordinal)..].Split('.')[0]);

        Assert.Equal(SignalMapping.Segments, Listed("The segments are"));
        Assert.Equal(Protocols.BuiltInNames.Order(), Listed("Built in are").Order());
        Assert.Equal(ParticipantList.IdentityKeys, Listed("These identifying columns").Select(name => name.Replace("_", "")));
    }

    [Fact]
    public void Examples_AreUnderstood()
    {
        using var folder = new ScratchFolder();
        var (study, protocol) = (Examples(Page)[0], Examples(Page)[1]);
        foreach (var path in Regex.Matches(study, @"P07/[\w/.]+").Select(match => match.Value))
        {
            folder.Write(path, "onset,duration,trial_type\n");
        }

        var source = new YamlSource("statistics.md");
        var statistics = source.Parse(Examples(Repository.Text("docs/methods/statistics.md"))[0])["analysis"];

        Assert.Equal(4, Assert.Single(StudyFile.Read(folder.Write("study.yaml", study)).Recordings).Files.Count);
        Assert.Equal(["drink"], Protocols.Parse(protocol, "the example").Tasks.Keys);
        Assert.NotEmpty(new MessageBinder(source).Bind<AnalysisSettings>(statistics).Statistics.Comparisons);
    }

    private static List<string> Examples(string page) =>
        [.. Regex.Matches(page, "```yaml(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value)];

    private static List<string> Quoted(string text) => [.. Regex.Matches(text, "`([^`]+)`").Select(match => match.Groups[1].Value)];

    /// <summary>The cells of the first table from a line on, without its heading.</summary>
    private static IEnumerable<string[]> Rows(string start) => Page.ReplaceLineEndings("\n").Split('\n')
        .SkipWhile(line => !line.StartsWith(start, StringComparison.Ordinal))
        .SkipWhile(line => !line.StartsWith("|---", StringComparison.Ordinal)).Skip(1)
        .TakeWhile(line => line.StartsWith('|'))
        .Select(line => line.Split('|')[1..^1]);
}
