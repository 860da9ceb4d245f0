using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Movement;

/// <summary>Kinematic interlimb similarity (ILSK) in the groups that the planned comparisons set apart, with their stars.</summary>
internal sealed class KinematicSimilaritySection : ISection
{
    private static readonly string[] Similarities =
    [
        MovementMeasures.IlskArea, MovementMeasures.IlskCorrelation, MovementMeasures.IlskHausdorff,
        MovementMeasures.IlskAreaChange, MovementMeasures.IlskCorrelationChange, MovementMeasures.IlskHausdorffChange,
    ];

    public StepScope Scope => StepScope.Study;

    public int Order => 210;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var statistics = await StatisticsSection.LoadAsync(context, cancellation);
        var figures = Figures(statistics?.Families ?? [], new StudyDesign(context.Input.Recordings));
        return new Section("Kinematic similarity of the two arms", figures);
    }

    /// <summary>The bars are the very samples that were tested, so a star cannot stand over other values than its own.</summary>
    public static List<Block> Figures(IEnumerable<ComparisonFamily> families, StudyDesign design)
    {
        var leading = new List<Block>();
        var further = new List<Block>();
        foreach (var family in families)
        {
            var findings = Finding.In(family)
                .Where(finding => Similarities.Contains(finding.Result.Measure) && finding.Result.Samples.Count == 2)
                .OrderBy(finding => family.Results.IndexOf(finding.Result)).ToList();
            if (findings.Count == 0)
            {
                continue;
            }

            var shared = findings[0].Result.Conditions.Where(own => findings.TrueForAll(other => other.Result.Conditions.Contains(own)));
            string PlaceOf(Finding finding) => Wording.Conditions(finding.Result.Conditions.Except(shared));
            var isSplit = findings.Exists(finding => PlaceOf(finding) != "");
            var isPseudoReplicated = findings.Exists(finding => finding.Result.IsIllustrative);
            var panels = findings.GroupBy(finding => (finding.Result.Measure, Title: isSplit ? finding.Result.Target : ""))
                .Select(panel => Bars(panel.Key.Title, [.. panel], isSplit ? PlaceOf : finding => finding.Result.Target, design));
            var caption = $"{OutcomeCharts.Joined(Wording.Title(family), Wording.Conditions(shared))}: mean and SD. "
                + "Area and Hausdorff are distances, so less is more alike. "
                + (isPseudoReplicated ? "One person's values count as independent here. " : "")
                + Significance.Legend;
            (isSplit || isPseudoReplicated ? further : leading).Add(new Figure(caption, [.. panels]) { Columns = 3 });
        }

        leading.AddFolded("By movement, and as published", further);
        return leading;
    }

    private static BarChart Bars(string title, List<Finding> findings, Func<Finding, string> categoryOf, StudyDesign design)
    {
        var met = findings.SelectMany(finding => finding.Result.Samples).Select(sample => sample.Name);
        var subgroups = Subgroup.InOrder(met.Select(level => Subgroup.OfLevel(design, findings[0].Family, level)));
        var levels = subgroups.ConvertAll(subgroup => subgroup.Name);
        BarGroup Group(Subgroup level)
        {
            var samples = findings.ConvertAll(finding => finding.Result.Samples.FirstOrDefault(sample => sample.Name == level.Name));
            var bars = samples.ConvertAll(sample => (Mean: sample?.Mean ?? double.NaN, Sd: sample?.Sd ?? double.NaN));
            return new(level.Name, bars.ConvertAll(bar => bar.Mean), level.ColourAmong(subgroups))
            {
                Errors = bars.ConvertAll(bar => (bar.Mean - bar.Sd, bar.Mean + bar.Sd)),
            };
        }

        var brackets = findings.Select((finding, category) => new Bracket(
            (category, levels.IndexOf(finding.Result.Samples[0].Name)),
            (category, levels.IndexOf(finding.Result.Samples[1].Name)),
            Wording.Stars(finding.Test.P)));
        var first = findings[0].Result;
        var categories = findings.ConvertAll(categoryOf.Invoke);
        return new("", Wording.WithUnit(Wording.TitleOf(first.Measure), first.Unit), categories, subgroups.ConvertAll(Group))
        {
            Title = Wording.Capital(title),
            HeightPx = OutcomeCharts.HeightFor(categories),
            Brackets = [.. brackets.Where(bracket => bracket.Label != "")],
        };
    }
}
