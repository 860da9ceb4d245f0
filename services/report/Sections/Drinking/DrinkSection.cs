using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Movement;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Drinking;

/// <summary>One recording's drinks: the hand's speed with the phases, and every measure of every drink.</summary>
internal sealed class DrinkSection : ISection
{
    private const int PointsOfADrink = 400;
    private const int DrinksInATable = 6;
    private const int PanelHeightPx = 210;

    private static readonly string[] PhaseColours = [Palette.Green, Palette.Orange, Palette.Sky, Palette.Purple, Palette.Muted];

    public StepScope Scope => StepScope.Recording;

    public int Order => 195;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var found = await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.Drinks, cancellation);
        if (found?.SeriesNamed(DrinkingColumns.HandSpeed) is not { } series
            || found.DetailsAs<DrinkingDetails>() is not { Drinks.Count: > 0 } details)
        {
            return null;
        }

        var speed = await Channels.LoadAsync(context.Store, series, cancellation);
        var methods = details.Drinks.Select(drink => DrinkingWords.Method(drink.MethodLabels)).Distinct();
        var figure = new Figure(
            "The hand's speed in each drink, with its phases shaded: reaching, forward transport, drinking, back transport and returning.",
            [.. details.Drinks.Select(drink => Panel(drink, speed))])
        {
            Columns = Math.Min(2, details.Drinks.Count),
            IsHighlight = true,
        };
        return new Section("Drinking",
        [
            new Paragraph($"Method: {string.Join("; ", methods)}. Set-up: {DrinkingWords.Setup(details.Setup)}."),
            figure,
            .. details.Drinks.Chunk(DrinksInATable).Select(drinks => TableOf(drinks, found.Outcomes)),
        ]);
    }

    private static XyChart Panel(Drink drink, Channels speed)
    {
        var trial = drink.Trial;
        var timesS = DrinkingMarks.Boundaries.Select(mark => trial.MarksS.GetValueOrDefault(mark, double.NaN)).ToList();

        // A phase's first word fits its band.
        var bands = DrinkingTargets.Phases
            .Select((phase, place) => new Band(timesS[place], timesS[place + 1], phase.Split('_')[0], PhaseColours[place]))
            .Where(band => band.From < band.To);
        var values = speed.Values[DrinkingColumns.HandSpeed];
        var trace = MovementCharts.Between("", speed.Series, values, trial.StartS, trial.EndS, Palette.Ink, PointsOfADrink);

        // Room above the peaks keeps them clear of the phases' names.
        const double Headroom = 1.25;
        var peak = trace.Y.Where(double.IsFinite).DefaultIfEmpty().Max();
        var y = new ChartAxis("Hand speed (m/s)", 0, peak > 0 ? Headroom * peak : null);
        return new XyChart(new ChartAxis(MovementCharts.Time, trial.StartS, trial.EndS), y, [trace])
        {
            Title = string.Join(", ", trial.Flags.Select(Wording.FlagInWords).Prepend(Wording.Capital(drink.Name))),
            HeightPx = PanelHeightPx,
            Bands = [.. bands],
        };
    }

    private static TextTable TableOf(Drink[] drinks, IEnumerable<Outcome> outcomes)
    {
        static bool IsOf(Drink drink, OutcomeKey key) =>
            key.Repetition == drink.Trial.Repetition && key.Labels.Equals(drink.WithMethodLabels(drink.Trial).Labels);
        List<TextCell> Row(List<Outcome> own)
        {
            var format = DrinkingWords.FormatOf(own[0].Key);
            var cells = drinks.Select(drink => MovementCharts.MeanCell(own.Where(outcome => IsOf(drink, outcome.Key)), format));
            return [.. DrinkingWords.Heads(own[0].Key), .. cells];
        }

        var rows = outcomes.Where(outcome => outcome.Key.Repetition > 0).GroupBy(outcome => (outcome.Key.Measure, outcome.Key.Target));
        return new TextTable(
            "Each drink. † marks flagged values, and outcomes.csv names the flags. The participant's page has the means.",
            ["Measure", "Of", .. drinks.Select(drink => Wording.Capital(drink.Name))],
            [.. rows.Select(row => Row([.. row]))]);
    }
}
