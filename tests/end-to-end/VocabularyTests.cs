using System.Reflection;
using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests;

/// <summary>Results are named only through the vocabulary, and only steps record them.</summary>
public sealed class VocabularyTests
{
    private static readonly string[] Analyses =
        ["synchronizer", "kinematics", "emg-processing", "source-separation", "synergy-analysis"];

    private static readonly Term[] Declared =
        [.. Terms.All<Measure>(), .. Terms.All<Flag>(), .. Terms.All<Mark>(), .. Terms.All<Angle>()];

    [Fact]
    public void Terms_AreUniqueAndFullyExplained()
    {
        Assert.Distinct(Declared.Select(term => (term.GetType(), term.Name)));
        Assert.Distinct(Declared.Select(term => (term.GetType(), term.Title)));
        Assert.All(Declared, term =>
        {
            Assert.Matches("^[a-z][a-z0-9]*(_[a-z0-9]+)*$", term.Name);
            Assert.NotEmpty(term.Title);
            Assert.EndsWith(".", term.Meaning);
            Assert.Contains(term.Source, ConstantsOf(typeof(Contracts.Vocabulary.Sources)));
        });
        Assert.All(Terms.All<Measure>(), measure => Assert.Contains(measure.Unit, ConstantsOf(typeof(MeasureUnits))));
    }

    [Fact]
    public void MeasuresAndFlags_ThatAreDeclared_AreUsed()
    {
        var code = string.Concat(CodeIn([.. Analyses.Select(service => $"services/{service}"), "contracts/Messages"]).Values);
        var words = Regex.Matches(code, @"\w+").Select(word => word.Value).ToHashSet();
        var declarations = string.Concat(CodeIn(["contracts/Vocabulary"]).Values);
        var fields = Regex.Matches(declarations, @"static readonly (?:Measure|Flag) (\w+) =\s+new\(")
            .Select(declaration => declaration.Groups[1].Value)
            .ToList();

        Assert.NotEmpty(fields);
        Assert.Empty(fields.Except(words));
    }

    [Fact]
    public void Outcome_OfAnUndeclaredMeasureOrWithoutItsSignalsUnit_IsRefused()
    {
        var output = new StepOutput();

        Assert.Throws<ArgumentException>(() => output.AddOutcome(MovementMeasures.Sparc.Chance(), new OutcomeKey(), 1));
        Assert.Throws<ArgumentException>(() => output.AddCurve(NormalisedCurves.Envelope, new OutcomeKey(), [1], []));
        output.AddOutcome(EmgMeasures.RecruitmentRss.In("mV"), new OutcomeKey(), 1);
        Assert.Equal(("recruitment_rss", "mV2"), (output.Outcomes.Single().Key.Measure, output.Outcomes.Single().Key.Unit));
    }

    [Fact]
    public void Analyses_AddOutcomesCurvesAndFlags_OnlyThroughTheVocabulary()
    {
        const string bypass = @"\b(Outcomes|Curves)\.Add|new (Outcome|Curve)\b|\bMeasure = |[Ff]lags\.(Add|Append|Contains)\(\[?""";

        Assert.Empty(
            from file in CodeIn(Analyses.Select(service => $"services/{service}"))
            from match in Regex.Matches(file.Value, bypass)
            select $"{file.Key}: {match.Value}");
    }

    [Fact]
    public void Analyses_SpellNoDeclaredName()
    {
        var names = Declared.Select(term => term.Name).ToHashSet();

        // A table's column, or a parameter in a comment, may share a measure's name.
        Assert.Empty(
            from file in CodeIn(Analyses.Select(folder => $"services/{folder}"))
            from literal in Regex.Matches(Regex.Replace(file.Value, @"new Table\([^;]*;|//.*", ""), @"""(\w+)""")
            where names.Contains(literal.Groups[1].Value)
            select $"{file.Key}: {literal.Value}");
    }

    [Fact]
    public void Code_OutsideAServicesSteps_SeesNeitherTheStoreNorTheOutput() => Assert.Empty(
        from file in CodeIn(Analyses.Select(folder => $"services/{folder}"))
        where !file.Key.Contains("/Steps/") && Regex.IsMatch(file.Value, @"\b(StepContext|StepOutput|Biomech\.Hosting\.Storage)\b")
        select file.Key);

    private static IEnumerable<object> ConstantsOf(Type type) =>
        type.GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => field.GetValue(null));

    /// <summary>The text of each source file, by its path.</summary>
    private static Dictionary<string, string> CodeIn(IEnumerable<string> folders) => folders
        .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories))
        .ToDictionary(path => Path.GetRelativePath(Repository.PathOf(""), path).Replace('\\', '/'), File.ReadAllText);
}
