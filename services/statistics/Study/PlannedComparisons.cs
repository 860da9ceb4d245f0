using Biomech.Contracts;
using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Study;

/// <summary>Runs each declared comparison on the rows of the recordings that declare it, one protocol at a time.</summary>
internal sealed class PlannedComparisons(StudyData data, IEnumerable<MeasureOrigin> origins, int threads, CancellationToken cancellation)
{
    private static readonly string[] Arms = [ArmNames.Affected, ArmNames.Unaffected];

    private static readonly Dictionary<string, Comparison> Defaults = new()
    {
        ["arms"] = new() { Title = "Affected against unaffected arm" },
        ["arm-curves"] = new() { Title = "Affected against unaffected arm, over the whole movement", Test = TestKind.PairedCurves },
    };

    private readonly MixedSettings _mixedSettings = new(data, origins);
    private readonly List<ComparisonFamily> _finished = [];

    /// <param name="eachPlan">Is shown every plan while its rows are still held.</param>
    public List<ComparisonFamily> Run(Action<ComparisonFamily, ComparisonPlan>? eachPlan = null)
    {
        // Responders may need another comparison's minimal detectable change, so they come last.
        var declarations =
            from settings in data.Settings
            from entry in DeclaredIn(settings)
            where entry.Value.Enabled
            orderby entry.Value.Test == TestKind.Responders
            group settings by (Name: entry.Key, Comparison: entry.Value);
        foreach (var declaration in declarations)
        {
            var (name, declared) = declaration.Key;
            var comparison = ComparisonPlan.Completed(declared, data.Columns);
            var isDefault = ReferenceEquals(Defaults.GetValueOrDefault(name), declared);
            var declaredBy = new HashSet<StatisticsSettings>(declaration, ReferenceEqualityComparer.Instance);
            foreach (var (protocol, settings, rows) in ByProtocol(comparison, isDefault, declaredBy))
            {
                var family = new ComparisonFamily { Name = name, Protocol = protocol, Comparison = comparison, Alpha = settings.Alpha };
                if (Fill(family, settings, rows) is { } plan)
                {
                    eachPlan?.Invoke(family, plan);
                }

                _finished.Add(family);
            }
        }

        var primary = _finished.SelectMany(family => family.Results).Where(result => result is { IsPrimary: true, IsIllustrative: false });
        Multiplicity.Adjust(primary.SelectMany(result => result.Tests).Where(test => test.IsMainTest));
        return [.. _finished.OrderBy(family => family.Protocol, StringComparer.Ordinal)
            .ThenBy(family => family.Name, StringComparer.Ordinal)];
    }

    private static IReadOnlyDictionary<string, Comparison> DeclaredIn(StatisticsSettings settings) =>
        settings.Comparisons.Count == 0 ? Defaults : settings.Comparisons;

    private static bool SpansProtocols(Comparison comparison)
    {
        try
        {
            return ComparisonPlan.Names(comparison, "protocol");
        }
        catch (BadInputException)
        {
            // Reported in the comparison's own result.
            return false;
        }
    }

    /// <summary>Moves the measure out of the conditions, and drops those that do not apply to it.</summary>
    private static void Place(ComparisonResult result, Comparison comparison)
    {
        var conditions = result.Conditions.ToDictionary(condition => condition.Name, condition => condition.Text);
        string Take(string name, IEnumerable<string> otherwise) =>
            conditions.Remove(name, out var entry) ? entry : string.Join(", ", otherwise);
        result.Measure = Take("measure", comparison.Measures);
        result.Target = Take("target", []);
        result.Unit = Take("unit", []);
        if (comparison.Transform != ValueTransform.None)
        {
            result.Unit = $"{SettingNames.Of(comparison.Transform)} {result.Unit}".TrimEnd();
        }

        if (comparison.IsModel && Formula.Parse(comparison.Formula).IsResponseLogged)
        {
            result.Unit = $"log {result.Unit}".TrimEnd();
        }

        result.Conditions.Clear();
        result.Conditions.Add(conditions.Where(condition => condition.Value != "" || comparison.By.Contains(condition.Key))
            .Select(condition => new NamedText(condition.Key, condition.Value == "" ? "unknown" : condition.Value)));
    }

    private List<(string Protocol, StatisticsSettings Settings, IEnumerable<OutcomeObservation> Rows)> ByProtocol(
        Comparison comparison, bool isDefault, HashSet<StatisticsSettings> declaredBy)
    {
        var spans = SpansProtocols(comparison);
        var declaring = data.RowsFor(comparison).Where(row => declaredBy.Contains(row.Place.Settings));

        // A score belongs to no protocol, so all participants' stay together.
        var ofScores = new Lazy<string>(() => declaring.Select(row => row["protocol"]).Distinct().ToList() is [var only] ? only : "");
        string ProtocolOf(OutcomeObservation row) => row.Place.IsVisit ? ofScores.Value : row["protocol"];
        var protocols = declaring.GroupBy(row => spans ? "" : ProtocolOf(row))
            .Where(rows => !isDefault || Arms.All(arm => rows.Any(row => row["arm"] == arm)))
            .Select(rows => (rows.Key, rows.First().Place.Settings, rows.AsEnumerable())).ToList();
        if (protocols.Count == 0 && !isDefault)
        {
            protocols.Add(("", declaredBy.First(), []));
        }

        return protocols;
    }

    /// <summary>Gives the family its results. Null where the comparison does not fit the study.</summary>
    private ComparisonPlan? Fill(ComparisonFamily family, StatisticsSettings settings, IEnumerable<OutcomeObservation> rows)
    {
        var comparison = family.Comparison;
        try
        {
            var plan = new ComparisonPlan(comparison, settings, data, rows);
            var others = comparison.TestedColumns().FindAll(data.Layout.Measures.Contains);
            var reliabilities =
                _finished.Where(other => other.Name == comparison.MinChangeFrom).SelectMany(other => other.Results).ToList();
            plan.Layout = plan.Layout with
            {
                DetectableChangeOf = row => DetectableChange(reliabilities, row),
                Doubts = readings => [.. _mixedSettings.Doubts(readings, others), .. plan.HasControls ? Controls.Doubts(readings) : []],
            };
            var results = new ComparisonRunner(plan.Comparison, settings, plan.Layout).Run(plan.Rows, threads, cancellation);
            results.ForEach(result => Place(result, comparison));

            // What the design itself rules out, such as a test of one participant, is said once and not for every measure.
            var reasons = results.Select(result => result.Tests.FirstOrDefault()?.NotTestable).Distinct().ToList();
            if (results.Count > 1 && reasons is [{ Length: > 0 } reason] && results.TrueForAll(result => result.Participants < 2))
            {
                results = [ComparisonRunner.NotTestable(comparison, reason)];
            }

            family.Results.Add(results);
            return plan;
        }
        catch (BadInputException error)
        {
            family.Results.Add(ComparisonRunner.NotTestable(comparison, error.Message.TrimEnd('.')));
            return null;
        }
    }

    /// <summary>From the one result of the same outcome, task and arm. It may be of other visits.</summary>
    private static double? DetectableChange(List<ComparisonResult> reliabilities, Observation row)
    {
        var fitting = reliabilities
            .Where(result => result.Measure == row["measure"] && result.Target == row["target"])
            .Where(result =>
                result.Conditions.All(condition => condition.Name is not ("task" or "arm") || condition.Text == row[condition.Name]))
            .Select(result => result.Tests.FirstOrDefault()?.Detail("mdc95")).OfType<double>().ToList();
        return fitting is [var only] ? only : null;
    }
}
