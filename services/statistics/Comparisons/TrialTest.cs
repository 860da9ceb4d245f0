using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Comparisons;

/// <summary>
/// The analysis of a randomised trial: the values after the baseline, by group and visit, adjusted for the baseline value at each visit,
/// the site and any further covariates. Everyone with a baseline and one later value counts, so drop-outs are not discarded.
/// </summary>
internal sealed class TrialTest
{
    // The model's own names for its variables, which no column of the user's can then collide with.
    private const string Group = "group", Visit = "visit", Baseline = "start";

    private readonly Slice _slice;
    private readonly Comparison _comparison;
    private readonly string _firstVisit;
    private readonly Dictionary<string, Reading> _baselineByUnit;
    private readonly List<Reading> _later;

    // One reading of everyone who has any, also of those who cannot enter the model.
    private readonly List<Reading> _enrolled;

    private TrialTest(Slice slice)
    {
        _slice = slice;
        _comparison = slice.Comparison;
        _firstVisit = BaselineVisit(_comparison, slice.Layout, slice.Roles);
        var readings = slice.Readings([_comparison.Factor, _comparison.Visit], slice.Roles.DeclaredLevels(_comparison.Factor));
        NotTestableException.ThrowIf(
            readings.GroupBy(reading => reading.Unit, GroupOf).Any(groups => groups.Distinct().Count() > 1),
            $"someone is in several levels of '{_comparison.Factor}', so this is no trial of parallel groups");
        _enrolled = [.. readings.DistinctBy(reading => reading.Unit)];
        var baselines = readings.FindAll(reading => VisitOf(reading) == _firstVisit);
        foreach (var covariate in _comparison.Covariates)
        {
            if (IsQuantity(covariate))
            {
                slice.Variables.Require(baselines, covariate);
            }
            else
            {
                slice.LeaveOut(
                    baselines, reading => reading[covariate] == "", TestWarnings.MissingEntries, $"Values without '{covariate}'");
            }
        }

        _baselineByUnit = baselines.ToDictionary(reading => reading.Unit);
        _later = readings.FindAll(reading => VisitOf(reading) != _firstVisit);
        slice.LeaveOut(_later, reading => !_baselineByUnit.ContainsKey(reading.Unit), TestWarnings.Unpaired, "Values without a baseline");
        NotTestableException.ThrowIf(_later.Count == 0, $"nobody has values both at '{_comparison.Visit}' {_firstVisit} and after it");
    }

    public static void Run(Slice slice) => new TrialTest(slice).Fit();

    /// <summary>A study's design names it. In a bare table it is the first visit met.</summary>
    public static string BaselineVisit(Comparison comparison, TableLayout layout, ColumnRoles roles) =>
        roles.ReferenceOf(comparison.Visit)
        ?? (layout.HasRepetitions ? null : roles.ReferenceFirst(comparison.Visit).FirstOrDefault())
        ?? throw new NotTestableException($"no level of '{comparison.Visit}' is known as the baseline; name it in design.baselines");

    private static Dictionary<string, string> Cell(string group, string visit) => new() { [Group] = group, [Visit] = visit };

    private string GroupOf(Reading reading) => reading[_comparison.Factor];

    private string VisitOf(Reading reading) => reading[_comparison.Visit];

    private bool IsQuantity(string covariate) => _slice.Roles.KindOf(new Variable(covariate)).IsQuantity;

    private void Fit()
    {
        var groups = _slice.Roles.ReferenceLast(_comparison.Factor).Intersect(_later.Select(GroupOf)).ToList();
        var visits = _slice.Roles.ReferenceFirst(_comparison.Visit).Intersect(_later.Select(VisitOf)).ToList();
        var absent = _slice.Roles.DeclaredLevels(_comparison.Factor)?.Except(groups).FirstOrDefault();
        var mainVisit = _comparison.At == "" ? null : _slice.Roles.Spelled(_comparison.Visit, _comparison.At);
        NotTestableException.ThrowIf(absent is not null, $"no value after the baseline has '{_comparison.Factor}' {absent}");
        NotTestableException.ThrowIf(groups.Count < 2, $"'{_comparison.Factor}' has only one level");
        NotTestableException.ThrowIf(
            mainVisit is not null && !visits.Contains(mainVisit), $"no value after the baseline has '{_comparison.Visit}' {mainVisit}");

        var baselines = _later.DistinctBy(reading => reading.Unit).Select(reading => _baselineByUnit[reading.Unit]).ToList();
        _slice.Use([.. baselines, .. _later]);
        WarnOfDropOuts(groups, visits);
        var (formula, data) = Model(groups, visits);
        var means = new MarginalMeans(formula, data, _slice.Result);
        var method = formula.Random.Count == 0 ? "ANCOVA" : "mixed model, REML, Satterthwaite's df";
        var differences =
            from visit in visits
            from treated in groups.SkipLast(1)
            select Difference(means, treated, groups[^1], visit, method, isFollowUp: visit != (mainVisit ?? visit));
        _slice.Result.Tests.Add(differences.OrderBy(test => test.IsFollowUp));
        foreach (var group in groups)
        {
            var own = baselines.FindAll(reading => GroupOf(reading) == group);
            AddMean(group, _firstVisit, own, "observed mean", MeanDifference.OfMean([.. own.Select(reading => reading.Value)]));
            foreach (var visit in visits)
            {
                var seen = _later.FindAll(reading => GroupOf(reading) == group && VisitOf(reading) == visit);
                AddMean(group, visit, seen, "estimated mean", means.Estimate(means.Weights(Cell(group, visit))));
            }
        }
    }

    /// <summary>What does not vary is left out: the site of a trial at one site, or the visit of one with a single follow-up.</summary>
    private (Formula Formula, ModelData Data) Model(List<string> groups, List<string> visits)
    {
        var atBaseline = _later.ConvertAll(reading => _baselineByUnit[reading.Unit]);
        var numbers = new Dictionary<string, double[]> { [Baseline] = [.. atBaseline.Select(reading => reading.Value)] };
        var factors = new Dictionary<string, Factor>();
        foreach (var (place, covariate) in _comparison.Covariates.Prepend(Columns.Site.Name).Distinct().Index())
        {
            var name = $"covariate{place}";
            if (_slice.Roles.KindOf(new Variable(covariate)).Doubt is { } doubt)
            {
                _slice.Result.Warn(TestWarnings.ReadAsFactor, doubt);
            }

            if (IsQuantity(covariate))
            {
                numbers[name] = _slice.Variables.Of(atBaseline, covariate);
            }
            else
            {
                factors[name] = Factor.Of(name, atBaseline.ConvertAll(reading => reading[covariate]));
            }
        }

        List<string> terms =
        [
            .. numbers.Where(number => !Descriptives.IsConstant(number.Value)).Select(number => number.Key),
            .. factors.Where(factor => factor.Value.Levels.Count > 1).Select(factor => factor.Key),
            Group,
        ];
        if (visits.Count > 1)
        {
            terms.AddRange([Visit, .. terms.Intersect([Baseline, Group]).Select(name => $"{name}:{Visit}")]);
        }

        var people = Factor.Of(_slice.PersonColumn, _later.ConvertAll(reading => reading.Unit));
        if (people.Levels.Count < _later.Count)
        {
            terms.Add("(1|person)");
        }

        factors[Group] = Factor.Of(Group, _later.ConvertAll(GroupOf), groups);
        factors[Visit] = Factor.Of(Visit, _later.ConvertAll(VisitOf), visits);
        var data = new ModelData([.. _later.Select(reading => reading.Value)], numbers, factors) { Groupings = [people] };
        return (Formula.Parse($"y ~ {string.Join(" + ", terms)}"), data);
    }

    private TestResult Difference(MarginalMeans means, string treated, string control, string visit, string method, bool isFollowUp)
    {
        var test = new TestResult { NotTestable = "a group has no values at this visit, or the groups follow from the sites" };
        if (means.Difference(Cell(treated, visit), Cell(control, visit)) is { } difference)
        {
            test = ModelResults.Coefficient(method, difference);
            test.Estimate = difference.Interval("adjusted mean difference");
        }

        test.Term = $"{treated} vs {control} at {visit}";
        test.IsFollowUp = isFollowUp;
        test.With(("sites", _later.DistinctBy(reading => reading[Columns.Site]).Count()));
        test.N = _later.Count(reading => VisitOf(reading) == visit && (GroupOf(reading) == treated || GroupOf(reading) == control));
        return test;
    }

    private void AddMean(string group, string visit, List<Reading> seen, string name, MeanDifference? estimate)
    {
        if (estimate is not { } mean)
        {
            return;
        }

        var hasSpread = mean.StandardError > 0;
        _slice.Result.GroupEstimates.Add(new GroupEstimate
        {
            Group = group,
            Visit = visit,
            N = seen.Count,
            Estimate = mean.Interval(name),
            Se = hasSpread ? mean.StandardError : null,
            Df = hasSpread ? mean.Df : null,
            Flags = { Reading.FlagsOf(seen) },
        });
    }

    private void WarnOfDropOuts(List<string> groups, List<string> visits)
    {
        var losses =
            from visit in visits
            from name in groups
            let started = _baselineByUnit.Values.Count(reading => GroupOf(reading) == name)
            let lost = started - _later.Count(reading => GroupOf(reading) == name && VisitOf(reading) == visit)
            where lost > 0
            select $"{lost} of {started} in {name} at {visit}";
        var unstarted =
            from name in groups
            let own = _enrolled.FindAll(reading => GroupOf(reading) == name)
            let lacking = own.Count(reading => !_baselineByUnit.ContainsKey(reading.Unit))
            where lacking > 0
            select $"{lacking} of {own.Count} in {name}";
        var sentences = new List<string>();
        if (string.Join(", ", unstarted) is { Length: > 0 } leftOut)
        {
            sentences.Add($"Left out for lack of a baseline{(_comparison.Covariates.Count > 0 ? " or covariate" : "")}: {leftOut}.");
        }

        if (string.Join(", ", losses) is { Length: > 0 } counts)
        {
            sentences.Add($"Values are missing for {counts}. They are taken to be missing at random.");
        }

        if (sentences.Count > 0)
        {
            _slice.Result.Warn(TestWarnings.DropOuts, string.Join(' ', sentences));
        }
    }
}
