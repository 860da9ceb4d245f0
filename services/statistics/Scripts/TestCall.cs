using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using Biomech.Statistics.Study;
using static Biomech.Statistics.Scripts.RText;

namespace Biomech.Statistics.Scripts;

/// <summary>The lines of R that test a table <c>d</c> with one row for each observation.</summary>
/// <param name="rows">All that the comparison tests.</param>
internal sealed class TestCall(ComparisonPlan plan, ColumnRoles roles, List<Observation> rows, AnalysisTable table)
{
    private static readonly string[] Outcome = ["measure", "target", "task", "arm"];

    private readonly Comparison _comparison = plan.Comparison;

    /// <summary>For each measure that is a best match, the measure that holds its chance level.</summary>
    public Dictionary<string, string> ChanceLevels { get; } = (
        from row in rows.DistinctBy(row => row["measure"])
        let chance = VariableTests.ChanceLevelOf(plan.Layout.MeasureOf(row), plan.Comparison)
        where chance is not null
        select (row["measure"], chance)).ToDictionary();

    private string Factor => Quoted(table.Spelled(_comparison.Factor));

    public List<string> Lines() => _comparison switch
    {
        { Test: TestKind.Trial } => [Trial()],
        { Test: TestKind.ZScores } => ZScores(),
        { Test: TestKind.Responders } => [Samples(), $"responders(x, min_change = {ForEachOutcome(Threshold)})"],
        { IsModel: true } => Model(roles.Formula!),
        { IsCorrelation: true } => Correlation(),
        { Test: TestKind.OneSampleT or TestKind.FisherPooling } => OneSample(),
        _ => [Samples(), OfLevels()],
    };

    private double Threshold(Observation row)
    {
        try
        {
            return PersonTests.SignedThreshold(_comparison, plan.Layout, row);
        }
        catch (NotTestableException)
        {
            return double.NaN;
        }
    }

    /// <summary>A number that may differ from one outcome to the next.</summary>
    private string ForEachOutcome(Func<Observation, double> number)
    {
        var outcomes = rows.DistinctBy(row => row.Key(Outcome)).ToList();
        var numbers = outcomes.ConvertAll(row => number(row));
        if (numbers.Distinct().Count() == 1)
        {
            return Number(numbers[0]);
        }

        var names = Texts(outcomes.Select(row => string.Join(' ', Outcome.Select(column => row[column]))));
        return $"{Numbers(numbers)}[match(paste(d$measure, d$target, d$task, d$arm)[1], {names})]";
    }

    private string ColumnOf(string name) =>
        Column(BaselineOf.Is(name) ? BaselineOf.Name(table.Spelled(BaselineOf.Column(name))) : table.Spelled(name));

    private string Samples()
    {
        if (!_comparison.UsesFactor)
        {
            return "x <- setNames(list(d$value), \"\")";
        }

        var levels = _comparison.TakesTwoLevels ? roles.ReferenceLast(_comparison.Factor) : roles.ReferenceFirst(_comparison.Factor);
        var pairing = _comparison.IsPaired ? $", paired_by = {Texts(_comparison.UnitOfAnalysis.Select(table.Spelled))}" : "";
        return $"x <- samples(d, {Factor}, {Levels(_comparison.Factor, levels)}{pairing})";
    }

    /// <summary>The script knows people by site and id together.</summary>
    private string Levels(string column, IEnumerable<string> levels)
    {
        if (table.Spelled(column) != "participant")
        {
            return Texts(levels);
        }

        var people = plan.Rows.DistinctBy(row => row["participant"]).ToDictionary(row => row["participant"], row => row.Place.Group);
        return Texts(levels.Where(people.ContainsKey).Select(level => AnalysisTable.PersonOf(people[level])));
    }

    private string ExactUpTo(int unasked, int onRequest) => plan.Settings.PMethod switch
    {
        PMethod.Asymptotic => "exact_up_to = 0",
        PMethod.Exact => $"exact_up_to = {onRequest}",
        _ => $"exact_up_to = {unasked}",
    };

    private string OfLevels() => _comparison.Test switch
    {
        TestKind.Wilcoxon => $"signed_rank(x, {ExactUpTo(SignedRank.MostForExact, SignedRank.MostForExactOnRequest)})",
        TestKind.MannWhitney => $"rank_sum(x, {ExactUpTo(RankSum.MostForExact, RankSum.MostForExactOnRequest)})",
        TestKind.PairedT => "from_t(versus(x), t.test(x[[1]], x[[2]], paired = TRUE))",
        TestKind.WelchT => "from_t(versus(x), t.test(x[[1]], x[[2]]))",
        TestKind.StudentT => "from_t(versus(x), t.test(x[[1]], x[[2]], var.equal = TRUE))",
        TestKind.Friedman => $"result({Factor}, friedman.test(tidy(do.call(cbind, x)))$p.value)",
        TestKind.KruskalWallis => $"result({Factor}, kruskal.test(lapply(x, tidy, max(abs(d$value))))$p.value)",
        TestKind.Reliability => $"reliability({Factor}, x)",
        _ => "result(trimws(paste(\"mean\", names(x))), NA, sapply(x, mean))",
    };

    private List<string> OneSample()
    {
        List<string> lines = [];
        if (ChanceLevels.Count > 0)
        {
            lines.Add("if (any(!is.na(d$chance))) return(from_t(\"above chance\", t.test(d$score - d$chance)))");
        }

        var bestMatches = rows.DistinctBy(row => row["measure"])
            .Where(row => VariableTests.IsUntestable(plan.Layout.MeasureOf(row), _comparison))
            .Select(row => row["measure"]).ToArray();
        var p = bestMatches.Length == 0 ? "t$p.value" : $"if (d$measure[1] %in% {Texts(bestMatches)}) NA else t$p.value";
        var mu = Number(_comparison.NullValue);
        lines.AddRange(_comparison.Test == TestKind.FisherPooling
            ? ["t <- t.test(d$value)", $"result(\"\", {p}, tanh(t$estimate), tanh(t$conf.int[1]), tanh(t$conf.int[2]))"]
            : [$"t <- t.test(d$value, mu = {mu})", $"t$p.value <- {p}", $"from_t(\"\", t, shift = {mu})"]);
        return lines;
    }

    private List<string> Correlation()
    {
        var against = ColumnOf(_comparison.Against);
        var arguments = $"{Quoted(_comparison.Against)}, number({against}), d$value";
        var exact = ExactUpTo(Correlations.MostForExactSpearman, Correlations.MostForExactSpearman);
        var call = _comparison.Test == TestKind.Pearson ? $"pearson({arguments})" : $"spearman({arguments}, {exact})";
        return [$"d <- d[!is.na({against}), ]", call];
    }

    private string Trial()
    {
        var first = TrialTest.BaselineVisit(_comparison, plan.Layout, roles);
        var visits = Texts(roles.ReferenceFirst(_comparison.Visit).Prepend(first).Distinct());
        var covariates = Texts(_comparison.Covariates.Prepend("site").Select(table.Spelled).Distinct());
        var groups = Texts(roles.ReferenceLast(_comparison.Factor));
        return $"trial(d, {Factor}, {groups}, {Quoted(table.Spelled(_comparison.Visit))}, {visits}, covariates = {covariates})";
    }

    private List<string> ZScores()
    {
        if (plan.Settings.Norms.Count > 0)
        {
            var mean = ForEachOutcome(row => PersonTests.NormOf(plan.Settings, row)?.Mean ?? double.NaN);
            var sd = ForEachOutcome(row => PersonTests.NormOf(plan.Settings, row)?.Sd ?? double.NaN);
            return [$"z_scores(d, {mean}, {sd})"];
        }

        return
        [
            $"is_control <- {ColumnOf(_comparison.Factor)} == {Quoted(PersonTests.ControlLevel(_comparison, roles))}",
            "z_scores(d[!is_control, ], mean(d$value[is_control]), sd(d$value[is_control]))",
        ];
    }

    private List<string> Model(Formula formula)
    {
        // A formula can hold only plain names, so any other column is copied to one.
        string[] used = [formula.Response, .. formula.Predictors];
        var names = used.Index().ToDictionary(name => name.Item, name => IsPlainName(name.Item) ? name.Item : $"X{name.Index}");
        var lines = new List<string>();
        foreach (var name in used)
        {
            var variable = formula.Variables.FirstOrDefault(variable => variable.Name == name);
            var isCategoryResponse = name == formula.Response && _comparison.Test == TestKind.Logistic;
            var isQuantity = variable is null ? name == formula.Response && !isCategoryResponse : roles.KindOf(variable).IsQuantity;
            var levels = isCategoryResponse ? ModelTests.ResponseLevels(roles, name) : null;
            var conversion = (isQuantity, variable, levels) switch
            {
                (true, _, _) => $"number({ColumnOf(name)})",
                (_, null, null) => $"factor({ColumnOf(name)})",
                _ when plan.Layout.IsOfPeople(name) => $"factor({ColumnOf(name)})",
                _ => $"category({ColumnOf(name)}, {Texts(levels ?? roles.ReferenceFirst(name))})",
            };
            if (name != "value")
            {
                lines.Add($"d${names[name]} <- {conversion}");
            }
        }

        var text = new RFormula(formula, names);
        var positive = formula.Variables.Append(new Variable(formula.Response, IsLogged: formula.IsResponseLogged))
            .Where(variable => variable.IsLogged).Select(variable => $" & d${names[variable.Name]} > 0");
        lines.Add($"d <- droplevels(d[complete.cases(d[{Texts(names.Values)}]){string.Concat(positive)}, ])");
        var person = !_comparison.AsPublished && formula.Predictors.Contains("participant") ? ", person = \"participant\"" : "";
        lines.Add(_comparison.Test switch
        {
            TestKind.Anova when formula.Strata.Count > 0 => $"stratified({text.Whole}, d)",
            TestKind.Anova => $"type_three({text.Whole}, d{person})",
            TestKind.Regression => $"regression({text.Whole}, d)",
            TestKind.Logistic => $"logistic({text.Whole}, d, firth = {Quoted(SettingNames.Of(_comparison.Firth))})",
            _ when _comparison.Df == DfMethod.Containment && text.Nesting is { } nesting => $"containment({text.Fixed}, {nesting}, d)",
            _ => $"mixed({text.Whole}, d)",
        });
        return lines;
    }
}
