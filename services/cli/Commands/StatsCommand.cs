using System.CommandLine;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Yaml;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Tables;
using Google.Protobuf;
using YamlDotNet.RepresentationModel;

namespace Biomech.Cli.Commands;

internal sealed class StatsCommand : ICommand
{
    private const string Scales = "scales";

    private static readonly string[] Tests = [.. Enum.GetValues<TestKind>().Skip(1).Select(test => SettingNames.Of(test)), Scales];

    private readonly Argument<string> _test = new("TEST") { Description = $"One of {string.Join(", ", Tests)}." };
    private readonly Argument<string> _table = new("TABLE") { Description = "A CSV or xlsx table with one value in each row." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly Option<string> _value = One("--value", "COL", "The column of values.");
    private readonly Option<string> _group = One("--group", "COL", "The column whose levels are compared.");
    private readonly Option<string[]> _levels = Many(
        "--levels", "A,B", "The levels to compare; by default all, in the order met. A difference is A - B.");
    private readonly Option<string[]> _pair = Many(
        "--pair", "COL", "The column that pairs rows, such as the participant. Rows that share it and a level are combined.");
    private readonly Option<string[]> _by = Many("--by", "COL", "Repeat the test for each value of this column, and adjust p across them.");
    private readonly Option<string[]> _where = Many("--where", "COL=LEVEL", "Keep only such rows.");
    private readonly Option<string[]> _reference = Many("--reference", "COL=LEVEL", "A model's reference level; by default the first met.");
    private readonly Option<string[]> _exclude = Many("--exclude", "ID", "Test again without these values of --pair.");
    private readonly Option<string> _against = One("--against", "COL", "A correlation's other column.");
    private readonly Option<string> _formula = One("--formula", "TEXT", "A model, as in R: 'y ~ a * b + (1|subject)'.");
    private readonly Option<string> _change = One("--change", "COL:FROM:TO", "Test the change between two levels of another column.");
    private readonly Option<string> _along = One("--along", "COL", "For curves: the column that orders their points.");

    // These are named as the settings that they set.
    private readonly Option<string>[] _comparisonSettings =
    [
        One("--aggregate", "mean|median|sd", "How rows are combined."),
        One("--transform", "none|log|logit|fisher-z", "Applied to every value first."),
        One("--df", "satterthwaite|containment", "A mixed model's degrees of freedom."),
        One("--firth", "if-separated|always|never", "When a logistic model gets Firth's fit."),
        One("--null-value", "NUMBER", "The mean that a one-sample t-test assumes; by default 0."),
    ];

    private readonly Option<string>[] _generalSettings =
    [
        One("--p-method", "exact|asymptotic", "Which p a rank test reports as p."),
        One("--quartiles", "spss|r", "The quartile rule."),
        One("--alpha", "NUMBER", "The significance level; by default 0.05."),
        One("--permutations", "N", "For curves: the number of relabellings; by default 9999."),
        One("--seed", "N", "For curves: seeds the relabellings."),
    ];

    public Command Create()
    {
        var command = new Command("stats", "Run one statistical test on a CSV or xlsx table.")
        {
            _test, _table, _value, _group, _pair, _levels, _against, _formula, _by, _where, _reference, _change, _exclude, _along, _json,
        };
        foreach (var option in _comparisonSettings.Concat(_generalSettings))
        {
            command.Add(option);
        }

        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(_table);
            var printer = new StatsPrinter(parsed.Output, parsed.Messages, parsed.GetValue(_json));
            if (parsed.GetRequiredValue(_test) == Scales)
            {
                var (scores, problems) = ScaleTable.Score(path);
                printer.Print(scores, problems);
                return;
            }

            var settings = Bound(new StatisticsSettings { PMethod = PMethod.Exact }, _generalSettings, parsed);
            printer.Print(
                UserTable.Compare(path, ComparisonOf(parsed), settings, parsed.GetValue(_value) ?? "", parsed.GetValue(_along) ?? ""));
        });
        return command;
    }

    private static Option<string> One(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<string[]> Many(string name, string helpName, string description) => new(name)
    {
        HelpName = helpName,
        Description = description,
        CustomParser = given => [.. given.Tokens.SelectMany(token => Items(token.Value))],
        DefaultValueFactory = _ => [],
    };

    private static string[] Items(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static T Bound<T>(T message, IEnumerable<Option<string>> options, ParseResult parsed) where T : IMessage
    {
        foreach (var option in options.Where(option => parsed.GetValue(option) is not null))
        {
            new MessageBinder(new YamlSource(option.Name, HasLines: false))
                .Set(message, new YamlScalarNode(option.Name.TrimStart('-')), new YamlScalarNode(parsed.GetValue(option)));
        }

        return message;
    }

    private static Dictionary<string, string> Assignments(Option<string[]> option, ParseResult parsed)
    {
        var pairs = parsed.GetRequiredValue(option).Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries)).ToList();
        return pairs.TrueForAll(pair => pair.Length == 2) && pairs.DistinctBy(pair => pair[0]).Count() == pairs.Count
            ? pairs.ToDictionary(pair => pair[0], pair => pair[1])
            : throw new BadInputException($"{option.Name}: write COL=LEVEL, once for each column.");
    }

    private Comparison ComparisonOf(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_test);
        var comparison = new Comparison
        {
            Test = Array.FindIndex(Tests[..^1], test => Formats.Spelling.Same(name, test)) is >= 0 and var place
                ? Enum.GetValues<TestKind>()[place + 1]
                : throw new BadInputException($"There is no test '{name}'; use one of {string.Join(", ", Tests)}."),
            Factor = parsed.GetValue(_group) ?? "",
            Against = parsed.GetValue(_against) ?? "",
            Formula = parsed.GetValue(_formula) ?? "",
            Levels = { parsed.GetRequiredValue(_levels) },
            UnitOfAnalysis = { parsed.GetRequiredValue(_pair) },
            By = { parsed.GetRequiredValue(_by).Distinct() },
            Exclude = { parsed.GetRequiredValue(_exclude) },
            Where = { Assignments(_where, parsed) },
            Reference = { Assignments(_reference, parsed) },
            Change = parsed.GetValue(_change)?.Split(':') switch
            {
                null => null,
                [var factor, var from, var to] => new LevelChange { Factor = factor, From = from, To = to },
                _ => throw new BadInputException("--change: write COL:FROM:TO, such as time:pre:post."),
            },
        };

        var takesLevels = new Comparison { Test = comparison.Test }.UsesFactor;
        var needsPair = comparison.IsPaired || comparison.IsOfCurves || comparison.HasChange || comparison.Exclude.Count > 0;
        (Option Option, bool Takes, bool Needs)[] rules =
        [
            (_formula, comparison.IsModel, comparison.IsModel),
            (_value, !comparison.IsModel, !comparison.IsModel),
            (_group, takesLevels, takesLevels && comparison.Test != TestKind.Describe),
            (_pair, true, needsPair),
            (_against, comparison.IsCorrelation, comparison.IsCorrelation),
            (_along, comparison.IsOfCurves, comparison.IsOfCurves),
            (_levels, comparison.UsesFactor, false),
            (_reference, comparison.IsModel, false),
        ];
        foreach (var (option, takes, needs) in rules)
        {
            var isGiven = parsed.GetResult(option) is { Tokens: [{ Value.Length: > 0 }, ..] };
            if (isGiven ? !takes : needs)
            {
                throw new BadInputException(
                    $"The test {name} {(isGiven ? $"takes no {option.Name}" : $"needs {option.Name} {option.HelpName}")}.");
            }
        }

        return Bound(comparison, _comparisonSettings, parsed);
    }
}
