using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Models;
using Biomech.Statistics.Study;
using static Biomech.Statistics.Scripts.RText;

namespace Biomech.Statistics.Scripts;

/// <summary>
/// The R script of one comparison. It takes the steps of <see cref="Slice"/> in the same order, from analysis.csv to one row for each
/// observation; <see cref="TestCall"/> then writes the test.
/// </summary>
internal sealed class ComparisonScript
{
    private readonly ComparisonFamily _family;
    private readonly ComparisonPlan _plan;
    private readonly Comparison _comparison;
    private readonly StudyData _data;
    private readonly AnalysisTable _table;
    private readonly List<Observation> _chosen;
    private readonly ColumnRoles _roles;
    private readonly List<string> _lines = [];

    // What the test reads beside the value: columns that tell observations apart, and numbers that are averaged as the value is.
    private readonly List<string> _design;
    private readonly List<string> _numbers;

    public ComparisonScript(ComparisonFamily family, ComparisonPlan plan, StudyData data, AnalysisTable table)
    {
        _family = family;
        _plan = plan;
        _comparison = plan.Comparison;
        _data = data;
        _table = table;
        _chosen = ComparisonRunner.Chosen(_comparison, plan.Rows);
        _roles = new ColumnRoles(_comparison, plan.Layout, _chosen);
        List<string> variables = [.. _roles.Formula?.Predictors.Append(_roles.Formula.Response) ?? []];
        if (_comparison.IsCorrelation)
        {
            variables.Add(_comparison.Against);
        }

        _numbers = [.. variables.Where(_roles.IsMeasured).Select(BaselineOf.Column).Except(["value"])];
        _design = [.. variables.Where(name => name != "value" && !_roles.IsMeasured(name))];
        if (_comparison.UsesFactor)
        {
            _design.Add(_comparison.Factor);
        }

        if (_comparison.Test == TestKind.Trial)
        {
            _design.Add(_comparison.Visit);
            _numbers.AddRange(_comparison.Covariates.Where(name => _roles.KindOf(new Variable(name)).IsQuantity));
        }
    }

    private string[] Unit => [.. _comparison.UnitOfAnalysis];

    private string[] Needed => _comparison.HasChange ? [.. _design, _comparison.Change.Factor] : [.. _design];

    public string Write()
    {
        var title = _comparison.Title == "" ? _family.Name : _comparison.Title;
        _lines.AddRange(
        [
            Comment(title),
            Comment($"Prints the estimates and unadjusted p of the comparison '{_family.Name}' in tests.csv. Run it with Rscript."),
            "script <- sub(\"^--file=\", \"\", grep(\"^--file=\", commandArgs(), value = TRUE))",
            "folder <- if (length(script)) dirname(gsub(\"~+~\", \" \", script, fixed = TRUE)) else \".\"",
            $"source(file.path(folder, {Quoted(ScriptFolder.Shared)}))",
            "",
        ]);
        var call = new TestCall(_plan, _roles, _chosen, _table);
        ChooseRows();
        AddNumbers(call);
        Filter();
        _lines.AddRange(["", "test <- function(d) {", .. Observations(call).Concat(call.Lines()).Select(line => $"  {line}"), "}"]);
        _lines.Add($"for_each(d, {Columns(_comparison.By)}, test)");
        if (_comparison.Exclude.Count > 0)
        {
            var excluded = _plan.Rows.Where(row => _comparison.Exclude.Contains(row["participant"], StringComparer.OrdinalIgnoreCase));
            var people = Texts(excluded.Select(row => AnalysisTable.PersonOf(row.Place.Group)).Distinct());
            _lines.AddRange(["", "# Again without those who are excluded.", $"d <- d[!d$participant %in% {people}, ]", _lines[^1]]);
        }

        return string.Join('\n', _lines.Append(""));
    }

    private string Columns(IEnumerable<string> names) => Texts(names.Select(_table.Spelled).Distinct());

    private void Keep(string column, IEnumerable<string> levels) =>
        _lines.Add($"d <- d[{Column(_table.Spelled(column))} %in% {Texts(levels.Distinct())}, ]");

    /// <summary>Names are listed as they were matched, so that the script needs none of the rules for patterns and spellings.</summary>
    private void ChooseRows()
    {
        var rows = _plan.Rows;
        string[] files = rows.Exists(row => row.Place.IsVisit)
            ? [AnalysisTable.FileName, $"{AnalysisTable.ScoresName}.csv"]
            : [AnalysisTable.FileName];
        _lines.AddRange([$"outcomes <- read_outcomes(folder, {Texts(files)})", "d <- outcomes"]);
        Keep("measure", rows.Select(row => row["measure"]));
        if (_comparison.Targets.Count > 0)
        {
            Keep("target", rows.Select(row => row["target"]));
        }

        if (_comparison.Tasks.Count > 0)
        {
            Keep("task", rows.Select(row => row["task"]));
        }

        if (_data.Places.Select(place => place.Columns["protocol"]).Distinct().Skip(1).Any())
        {
            Keep("protocol", rows.Select(row => row["protocol"]));
        }

        // Recordings can have comparisons of their own.
        var protocols = rows.Select(row => row["protocol"]).ToHashSet();
        if (_data.Places.Where(place => protocols.Contains(place.Columns["protocol"])).DistinctBy(place => place.Settings).Skip(1).Any())
        {
            Keep("recording", rows.Select(row => row["recording"]));
        }

        if (rows.Exists(row => row.HasBothForms))
        {
            _lines.Add($"d <- one_form(d, repetitions = {(_plan.WantsRepetitions ? "TRUE" : "FALSE")})");
        }

        if (_plan.ColumnOfPatients is { } column)
        {
            Keep(column, rows.Select(row => row[column]));
        }
    }

    private void AddNumbers(TestCall call)
    {
        var options = _comparison.ExcludeFlags.Count == 0 ? "" : $", flags = {Texts(_comparison.ExcludeFlags)}";
        options += _comparison.IsByRepetition ? ", by_repetition = TRUE" : "";
        foreach (var name in _numbers)
        {
            var column = Column(_table.Spelled(name));
            var measure = string.Join(", ", name.Split('.', 2).Select(Quoted));
            _lines.Add(_data.Columns.Contains(name)
                ? $"{column} <- number({column})"
                : $"{column} <- beside(d, outcomes, {measure}{options})");
        }

        if (call.ChanceLevels.Count > 0)
        {
            _lines.AddRange(["d$score <- d$value", "d$chance <- NA_real_"]);
            foreach (var (measure, chance) in call.ChanceLevels)
            {
                var own = $"d$measure == {Quoted(measure)}";
                _lines.Add($"d$chance[{own}] <- beside(d[{own}, ], outcomes, {Quoted(chance)}{options})");
            }
        }
    }

    private void Filter()
    {
        if (_plan.HasControls)
        {
            _lines.Add($"d <- controls_beside(d, {Columns(_plan.BorrowedColumns)})");
        }

        string Entry(Observation row, string column) =>
            _table.Spelled(column) == "participant" ? AnalysisTable.PersonOf(((OutcomeObservation)row).Place.Group) : row[column];
        foreach (var column in _comparison.Where.Keys.Order(StringComparer.Ordinal))
        {
            Keep(column, _chosen.Select(row => Entry(row, column)));
        }

        if (_roles.LevelledColumn is { } levelled)
        {
            Keep(levelled, _roles.DeclaredLevels(levelled) ?? []);
        }

        if (_comparison.ExcludeFlags.Count > 0)
        {
            _lines.Add($"d <- without_flags(d, {Texts(_comparison.ExcludeFlags)})");
        }

        var transform = _comparison.Test == TestKind.FisherPooling ? ValueTransform.FisherZ : _comparison.Transform;
        if (transform != ValueTransform.None)
        {
            _lines.Add("d$value <- " + transform switch
            {
                ValueTransform.Log => "suppressWarnings(log(d$value))",
                ValueTransform.Logit => "ifelse(d$value >= 0 & d$value <= 1, qlogis(pmin(pmax(d$value, 0.001), 0.999)), NA)",
                _ => "ifelse(abs(d$value) <= 1 + 1e-12, atanh(pmin(pmax(d$value, -0.999999), 0.999999)), NA)",
            });
        }

        var filled = Needed.Distinct().Select(column => $" & {Column(_table.Spelled(column))} != \"\"");
        _lines.Add($"d <- d[is.finite(d$value){string.Concat(filled)}, ]");
        if (_comparison.HasChange)
        {
            Keep(_comparison.Change.Factor, ChangeLevels());
        }
    }

    private string[] ChangeLevels() =>
        [.. new[] { _comparison.Change.From, _comparison.Change.To }.Select(level => _roles.Spelled(_comparison.Change.Factor, level))];

    private IEnumerable<string> Observations(TestCall call)
    {
        var pool = _comparison.Pool.Where(_data.Columns.Contains).ToList();
        if (pool.Count > 0 && (_comparison.IsPaired || _comparison.HasChange))
        {
            yield return $"d <- matched(d, {Columns(Unit)}, {Columns(Needed)}, pool = {Columns(pool)})";
        }

        List<string> numbers = call.ChanceLevels.Count > 0 ? ["score", "chance"] : _numbers;
        var withNumbers = numbers.Count == 0 ? "" : $", numbers = {Columns(numbers)}";
        var withPool = pool.Count == 0 ? "" : $", pool = {Columns(pool)}";
        var aggregate = _comparison.Aggregate switch
        {
            Aggregate.Median => ", aggregate = median",
            Aggregate.Sd => ", aggregate = sd",
            _ => "",
        };
        yield return $"d <- observations(d, {Columns([.. Unit, .. Needed])}{withPool}{withNumbers}{aggregate})";
        if (_comparison.HasChange)
        {
            var ends = string.Join(", ", ChangeLevels().Select(Quoted));
            yield return $"d <- changes(d, {Columns([.. Unit, .. _design])}, {Columns([_comparison.Change.Factor])}, {ends}{withNumbers})";
        }
    }
}
