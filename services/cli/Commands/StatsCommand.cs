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
    private readonly Option<string> _value = TextOption("--value", "COL", "The column of values.");
    private readonly Option<string> _group = TextOption("--group", "COL", "The column whose levels are compared.");
    private readonly Option<string[]> _levels = ListOption(
        "--levels", "A,B", "The levels to compare; by default all, in the order met. A difference is A - B.");
    private readonly Option<string[]> _pair = ListOption(
        "--pair", "COL", "The column that pairs rows, such as the participant. Rows that share it and a level are combined.");
    private readonly Option<string[]> _by = ListOption(
        "--by", "COL", "Repeat the test for each value of this column, and adjust p across them.");
    private readonly Option<string[]> _where = ListOption("--where", "COL=LEVEL", "Keep only such rows.");
    private readonly Option<string[]> _reference = ListOption(
        "--reference", "COL=LEVEL", "The level that the others are set against; in a model by default the first met.");
    private readonly Option<string[]> _exclude = ListOption("--exclude", "ID", "Test again without these values of --pair.");
    private readonly Option<string> _against = TextOption("--against", "COL", "A correlation's other column.");
    private readonly Option<string> _formula = TextOption("--formula", "TEXT", "A model, as in R: 'y ~ a * b + (1|subject)'.");
    private readonly Option<string> _change = TextOption(
        "--change", "COL:FROM:TO", "Test the change between two levels of another column.");
    private readonly Option<string> _along = TextOption("--along", "COL", "For curves: the column that orders their points.");
    private readonly Option<string[]> _covariates =
        ListOption("--covariates", "COL", "What a trial adjusts for, beside baseline and site.");
    private readonly Option<bool> _asPublished = new("--as-published")
    {
        Description = "Test every term of an ANOVA against the residual, as many papers do.",
    };

    // These are named as the settings that they set.
    private readonly Option<string>[] _comparisonSettings =
    [
        TextOption("--aggregate", "mean|median|sd", "How rows are combined."),
        TextOption("--transform", "none|log|logit|fisher-z", "Applied to every value first."),
        TextOption("--df", "satterthwaite|containment", "A mixed model's degrees of freedom."),
        TextOption("--firth", "if-separated|always|never", "When a logistic model gets Firth's fit."),
        TextOption("--null-value", "NUMBER", "The mean that a one-sample t-test assumes; by default 0."),
        TextOption("--visit", "COL", "A trial's column of visits; by default time. Its baseline is the first met, or --reference."),
        TextOption("--at", "LEVEL", "The visit of a trial's main test; by default each."),
        TextOption("--min-change", "NUMBER", "The smallest change that makes a responder."),
        TextOption("--better", "higher|lower", "Which way a responder changes; by default higher."),
    ];

    private readonly Option<string>[] _generalSettings =
    [
        TextOption("--p-method", "exact|asymptotic", "Which p a rank test reports as p."),
        TextOption("--quartiles", "spss|r", "The quartile rule."),
        TextOption("--alpha", "NUMBER", "The significance level; by default 0.05."),
        TextOption("--permutations", "N", "For curves: the number of relabellings; by default 9999."),
        TextOption("--seed", "N", "For curves: seeds the relabellings."),
    ];

    public Command Create()
    {
        var command = new Command("stats", "Run one statistical test on a CSV or xlsx table.")
        {
            _test, _table, _value, _group, _pair, _levels, _against, _formula, _by, _where, _reference, _change, _exclude, _along, _json,
            _covariates, _asPublished,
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

    private static Option<string> TextOption(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<string[]> ListOption(string name, string helpName, string description) => new(name)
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
        if (pairs.TrueForAll(pair => pair.Length == 2) && pairs.DistinctBy(pair => pair[0]).Count() == pairs.Count)
        {
            return pairs.ToDictionary(pair => pair[0], pair => pair[1]);
        }

        throw new BadInputException($"{option.Name}: write COL=LEVEL, once for each column.");
    }

    private static TestKind TestNamed(string name)
    {
        var test = Array.Find(Enum.GetValues<TestKind>(), kind => Formats.Spelling.Same(name, SettingNames.Of(kind)));
        if (test == TestKind.Unspecified)
        {
            throw new BadInputException($"There is no test '{name}'; use one of {string.Join(", ", Tests)}.");
        }

        return test;
    }

    private Comparison ComparisonOf(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_test);
        var comparison = new Comparison
        {
            Test = TestNamed(name),
            Factor = parsed.GetValue(_group) ?? "",
            Against = parsed.GetValue(_against) ?? "",
            Formula = parsed.GetValue(_formula) ?? "",
            Levels = { parsed.GetRequiredValue(_levels) },
            UnitOfAnalysis = { parsed.GetRequiredValue(_pair) },
            By = { parsed.GetRequiredValue(_by).Distinct() },
            Exclude = { parsed.GetRequiredValue(_exclude) },
            Where = { Assignments(_where, parsed) },
            Reference = { Assignments(_reference, parsed) },
            Covariates = { parsed.GetRequiredValue(_covariates) },
            AsPublished = parsed.GetValue(_asPublished),
            Change = parsed.GetValue(_change)?.Split(':') switch
            {
                null => null,
                [var factor, var from, var to] => new LevelChange { Factor = factor, From = from, To = to },
                _ => throw new BadInputException("--change: write COL:FROM:TO, such as time:pre:post."),
            },
        };

        var takesLevels = new Comparison { Test = comparison.Test }.UsesFactor;
        var needsPair = comparison.IsPaired || comparison.IsOfCurves || comparison.HasChange || comparison.Exclude.Count > 0
            || comparison.Test is TestKind.Trial or TestKind.Responders;
        (Option Option, bool Takes, bool Needs)[] rules =
        [
            (_formula, comparison.IsModel, comparison.IsModel),
            (_value, !comparison.IsModel, !comparison.IsModel),
            (_group, takesLevels, takesLevels && comparison.Test is not (TestKind.Describe or TestKind.Responders)),
            (_pair, true, needsPair),
            (_against, comparison.IsCorrelation, comparison.IsCorrelation),
            (_along, comparison.IsOfCurves, comparison.IsOfCurves),
            (_levels, comparison.UsesFactor, false),
            (_reference, comparison.IsModel || comparison.UsesFactor, false),
            (_covariates, comparison.Test == TestKind.Trial, false),
        ];
        foreach (var (option, takes, needs) in rules)
        {
            var isGiven = parsed.GetResult(option) is { Tokens: [{ Value.Length: > 0 }, ..] };
            if (isGiven && !takes)
            {
                throw new BadInputException($"The test {name} takes no {option.Name}.");
            }

            if (!isGiven && needs)
            {
                throw new BadInputException($"The test {name} needs {option.Name} {option.HelpName}.");
            }
        }

        return Bound(comparison, _comparisonSettings, parsed);
    }
}
