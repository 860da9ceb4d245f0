namespace Biomech.Contracts.Vocabulary;

/// <summary>A third of a set of repetitions.</summary>
public enum SetStage
{
    Beginning,
    Consolidation,
    End,
}

/// <summary>
/// Measures that are named and explained after another. Each must still be declared as a field before it can be recorded.
/// </summary>
public static class DerivedMeasures
{
    public static Measure Chance(this Measure score) => new($"{score.Name}_chance", score.Unit, $"{score.Title} by chance")
    {
        Meaning = $"The mean of {score.Name} when one side's synergies are shuffled and matched again. "
            + "A real score near it shows no likeness.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static Measure Chance95(this Measure score) =>
        new($"{score.Name}_chance_95", score.Unit, $"{score.Title} by chance, 95th percentile")
        {
            Meaning = $"The value of {score.Name} that only one shuffle of the synergies in twenty exceeds. "
                + "A real score above it is unlikely to be chance.",
            Source = Sources.Biomech,
            Better = Better.Neither,
        };

    public static Measure At(this Measure score, SetStage stage)
    {
        var stageName = stage.ToString().ToLowerInvariant();
        var third = stage switch
        {
            SetStage.Beginning => "first",
            SetStage.Consolidation => "middle",
            _ => "last",
        };
        return score with
        {
            Name = $"{score.Name}_{stageName}",
            Title = $"{score.Title} at the {stageName}",
            Meaning = $"{score.Meaning} It is taken from the {third} third of the repetitions.",
        };
    }

    public static Measure Learning(this Measure score) => score with
    {
        Name = $"{score.Name}_learning",
        Title = $"{score.Title} gained over the set",
        Meaning = $"The value of {score.Name} in the last third of the repetitions minus that in the first third.",
    };

    public static Measure Change(this Measure score) => score with
    {
        Name = $"{score.Name}_change",
        Title = $"{score.Title}, change from baseline",
        Meaning = $"The value of {score.Name} in this condition minus that in the baseline condition.",
    };

    public static Measure PercentChange(this Measure score) => score.Change() with
    {
        Unit = MeasureUnits.Percent,
        Meaning = $"The change in {score.Name} from the baseline condition to this one, in percent of the baseline's value.",
    };

    public static Measure RatioToOwnFit(this Measure vaf) => vaf with
    {
        Name = $"{vaf.Name}_ratio",
        Title = $"{vaf.Title} ratio",
        Meaning = $"The value of {vaf.Name} over the variance that the arm's own synergies account for. "
            + "At 1, the other arm's serve as well as its own.",
    };

    public static Measure OfOwnModel(this Measure vaf) => vaf with
    {
        Name = $"{vaf.Name}_of_model",
        Title = $"{vaf.Title} of the model",
        Meaning = $"As {vaf.Name}, but scored against what the arm's own synergies produce, and not against its recorded activity.",
    };
}
