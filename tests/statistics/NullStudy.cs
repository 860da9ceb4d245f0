using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Study;
using MathNet.Numerics.Distributions;

namespace Biomech.Statistics.Tests;

/// <summary>
/// Makes up studies that have all that one comparison names, and no effect. Each site, person, arm, visit, task and recording has an
/// offset of its own, as large as the noise of one value (a site's is half that), and now and then a recording is missing.
/// </summary>
internal sealed class NullStudy
{
    private const int Patients = 30, Controls = 12, PeopleWithRuns = 15;
    private const int MostMeasures = 3, CurvePoints = 7;
    private const double MissingShare = 0.02;

    // Values lie well within 0 and 1, which every transform can take.
    private const double Centre = 0.5, Scale = 0.03;

    private static readonly string[] Sites = ["north", "south", "east"];
    private static readonly string[] Facts = ["fma_ue", "fma_arm", "fma_ue_normalised", "fim_motor_normalised", "severity", "group"];

    private readonly AnalysisSettings _settings;
    private readonly Comparison _comparison;
    private readonly List<(string Measure, string Target)> _outcomes;
    private readonly List<string> _tasks;
    private readonly List<Dictionary<string, string>> _conditions = [[]];
    private readonly bool _hasRuns, _hasControls;

    public NullStudy(Protocol protocol, string name)
    {
        var own = new StatisticsSettings { Permutations = 399, Groups = { protocol.Analysis.Statistics?.Groups ?? [] } };
        own.Comparisons[name] = Comparisons(protocol)[name];
        _settings = SettingsLayers.WithDefaults(new() { Statistics = own });
        _comparison = ComparisonPlan.Completed(_settings.Statistics.Comparisons[name], new HashSet<string>());
        string[] named =
            [.. _comparison.TestedColumns(), .. _comparison.By, .. _comparison.Pool,
                .. _comparison.Where.Keys, .. _comparison.UnitOfAnalysis];
        var others = named.Where(column => Terms.Find<Measure>(column.Split('.')[0]) is not null).ToList();
        _hasRuns = _comparison.UnitOfAnalysis.Contains("recording");
        _hasControls = _comparison.By.Concat(_comparison.TestedColumns()).Contains("cohort");

        var targets = Matching(_comparison.Targets, ["1", "2", "3"], named.Contains("target") ? 3 : 1);
        _outcomes = [.. from measure in Measures() from target in targets select (measure, target)];
        _outcomes =
            [.. _outcomes.Union(others.Select(other => (other.Split('.')[0], other.Split('.').ElementAtOrDefault(1) ?? targets[0])))];
        _tasks = Matching(_comparison.Tasks, ["1", "2", "3"], named.Contains("task") ? 3 : 1);

        string[] known = [.. StudyData.OwnColumns, .. StudyPerson.DerivedColumns, .. Facts, .. own.Groups.Keys, .. others, "value"];
        foreach (var label in named.Except(known))
        {
            _conditions =
                [.. from condition in _conditions from level in LevelsOf(label)
                    select new Dictionary<string, string>(condition) { [label] = level }];
        }
    }

    /// <summary>Those that run unless a study says otherwise. A protocol without any gets the two that every study has.</summary>
    public static Dictionary<string, Comparison> Comparisons(Protocol protocol) =>
        protocol.Analysis?.Statistics?.Comparisons is { Count: > 0 } own
        ? own.Where(entry => entry.Value.Enabled).ToDictionary()
        : new() { ["arms"] = new(), ["arm-curves"] = new() { Test = TestKind.PairedCurves } };

    /// <param name="copies">
    /// Of each outcome, with offsets of their own. Their units keep them apart, and they share a study's set-up.
    /// </param>
    public List<ComparisonResult> Run(Random random, int copies = 1)
    {
        var study = new MadeUpStudy(_settings);
        List<OutcomeKey> keys =
        [
            .. from copy in Enumerable.Range(0, copies)
               from outcome in _outcomes
               select new OutcomeKey { Measure = outcome.Measure, Target = outcome.Target, Unit = $"unit {copy}" },
        ];
        var siteOffsets = Array.ConvertAll(Sites, _ => Normal.Sample(random, 0, 0.5));
        var patients = _hasRuns ? PeopleWithRuns : Patients;
        for (var index = 0; index < patients + (_hasControls ? Controls : 0); index++)
        {
            var site = random.Next(Sites.Length);
            var person = new Participant { Id = $"P{index}", Site = Sites[site], Dominant = Side.Right };
            if (index < patients)
            {
                person.Affected = random.Next(2) == 0 ? Side.Left : Side.Right;
                person.Facts.Add(new Dictionary<string, string>
                {
                    ["fma_ue"] = $"{random.Next(24, 67)}",
                    ["fma_arm"] = $"{random.Next(10, 37)}",
                    ["fim_motor"] = $"{random.Next(40, 92)}",
                    ["group"] = random.Next(2) == 0 ? "robot" : "usual",
                });
            }

            Record(study, person, keys, siteOffsets[site], random);
        }

        return [.. study.Families(isLastUse: true).SelectMany(family => family.Results)];
    }

    private static List<string> Matching(IReadOnlyList<string> patterns, string[] fillers, int count)
    {
        var wanted = patterns.Where(pattern => !NamePatterns.IsExclusion(pattern)).DefaultIfEmpty("any_*");
        return [.. wanted.SelectMany(pattern => fillers.Select(filler => pattern.Replace("*", filler))).Distinct().Take(count)];
    }

    private IEnumerable<string> Measures() => _comparison is { Factor: "measure", Levels.Count: > 0 }
        ? _comparison.Levels
        : Terms.All<Measure>().Select(measure => measure.Name).Where(name => NamePatterns.Match(_comparison.Measures, name))
            .Take(MostMeasures);

    private List<string> LevelsOf(string label)
    {
        if (_comparison.Where.TryGetValue(label, out var only))
        {
            return [only];
        }

        if (_comparison.HasChange && label == _comparison.Change.Factor)
        {
            return [_comparison.Change.From, _comparison.Change.To];
        }

        if (label == _comparison.Factor && _comparison.Levels.Count > 0)
        {
            return [.. _comparison.Levels];
        }

        var first = _comparison.Reference.GetValueOrDefault(label, "pre");
        var hasTwo = _comparison.Pool.Contains(label)
            || (_comparison is { UsesFactor: true, TakesTwoLevels: true } && label == _comparison.Factor);
        return hasTwo ? [first, "post"] : [first, "post", "follow-up"];
    }

    private void Record(MadeUpStudy study, Participant person, List<OutcomeKey> keys, double siteOffset, Random random)
    {
        var offsets = new Dictionary<string, double[]>();
        double[] OffsetsOf(string source) => offsets.GetOrAdd(source, _ => [.. Normal.Samples(random, 0, 1).Take(keys.Count)]);

        // A test of one sample asks about the mean of these very sites, which an offset would move.
        var centre = _comparison is { Test: TestKind.OneSampleT, HasChange: false } ? _comparison.NullValue : Centre + (Scale * siteOffset);
        void Measure(StepOutput output, Side side, string recording, Dictionary<string, string> condition)
        {
            foreach (var task in _tasks)
            {
                string[] sources = ["person", $"{side}", task, recording, .. condition.Select(label => $"{label}")];
                var parts = Array.ConvertAll(sources, OffsetsOf);
                foreach (var (index, outcome) in keys.Index())
                {
                    var key = new OutcomeKey(outcome) { Task = task, Labels = { _hasRuns ? condition : [] } };
                    Add(output, key, centre, parts.Sum(part => part[index]), random);
                }
            }
        }

        // Runs each hold every condition, as Pitman's hold every threshold. Otherwise each condition has a recording for each arm.
        var recordings = _hasRuns
            ? from run in Enumerable.Range(0, 3) select (Side: Side.Left, Labels: new Dictionary<string, string>(), Conditions: _conditions)
            : from side in new[] { Side.Left, Side.Right }
              from condition in _conditions
              select (Side: side, Labels: condition, Conditions: new List<Dictionary<string, string>> { condition });
        foreach (var (place, (side, labels, conditions)) in recordings.Index().Where(_ => random.NextDouble() > MissingShare))
        {
            var output = study.Record(person, side, labels);
            conditions.ForEach(condition => Measure(output, side, $"recording {place}", condition));
        }
    }

    private void Add(StepOutput output, OutcomeKey key, double centre, double offset, Random random)
    {
        double Noisy(double spread = 1) => centre + (Scale * (offset + Normal.Sample(random, 0, spread)));
        if (_comparison.IsOfCurves)
        {
            output.Curves.Add(new Curve { Key = key, Values = { Enumerable.Range(0, CurvePoints).Select(_ => Noisy()) } });
        }
        else if (_comparison.Aggregate == Aggregate.Sd)
        {
            // The offsets then make some people's and visits' repetitions vary more than others'.
            output.Outcomes.Add(Enumerable.Range(1, 4).Select(repetition =>
                new Outcome { Key = new(key) { Repetition = repetition }, Value = Noisy(Math.Exp(0.15 * offset)) }));
        }
        else
        {
            output.Outcomes.Add(new Outcome { Key = key, Value = Noisy() });
        }

        if (VariableTests.ChanceLevelOf(Terms.Find<Measure>(key.Measure), _comparison) is { } chance)
        {
            output.Outcomes.Add(new Outcome { Key = new(key) { Measure = chance }, Value = centre });
        }
    }
}
