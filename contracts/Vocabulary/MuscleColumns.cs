namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of the tables of EMG and its independent components.</summary>
public static class MuscleColumns
{
    public static readonly Column Muscle = new("muscle", "Muscle")
    {
        Meaning = "The muscle, by the name that the study gives it.",
        Source = Sources.Biomech,
    };

    public static readonly Column Point = new("point", "Point")
    {
        Meaning = "The place within a repetition that has been brought to a fixed number of points.",
        Source = Sources.Biomech,
    };

    public static readonly Column Channel = new("channel", "Channel")
    {
        Meaning = "The electrode's number in the array, from 1.",
        Source = Sources.Biomech,
    };

    public static readonly Column Name = new("name", "Channel name")
    {
        Meaning = "The electrode's name in its file.",
        Source = Sources.Biomech,
    };

    public static readonly Column Rms = new("rms", "RMS amplitude")
    {
        Meaning = "The root mean square of the channel, in the row's unit.",
        Source = Sources.Biomech,
    };

    public static readonly Column ExcessKurtosis = new("excess_kurtosis", "Excess kurtosis")
    {
        Meaning = "How much more peaked the signal is than Gaussian noise, which has 0. Separation needs peaked sources.",
        Source = Sources.Biomech,
    };

    public static readonly Column ClippedPercent = new("clipped_percent", "Clipped samples")
    {
        Meaning = "The share of samples at the amplifier's limit.",
        Unit = MeasureUnits.Percent,
        Source = Sources.Biomech,
    };

    public static readonly Column MissingPercent = new("missing_percent", "Missing samples")
    {
        Meaning = "The share of the channel's samples that are missing.",
        Unit = MeasureUnits.Percent,
        Source = Sources.Biomech,
    };

    public static readonly Column Component = new("component", "Component")
    {
        Meaning = "An independent component, numbered by the variance that it explains, such as ic7.",
        Source = Sources.Biomech,
    };

    public static readonly Column VariancePercent = new("variance_percent", "Variance explained")
    {
        Meaning = "The share of the array's variance that the component accounts for.",
        Unit = MeasureUnits.Percent,
        Source = Sources.Biomech,
    };

    public static readonly Column Iterations = new("iterations", "Iterations")
    {
        Meaning = "How many rounds the separation spent on the component.",
        Unit = MeasureUnits.Count,
        Source = Sources.Biomech,
    };

    public static readonly Column LastChange = new("last_change", "Last change")
    {
        Meaning = "How far the component still moved in its last round. Near 0 is settled.",
        Source = Sources.Biomech,
    };

    public static readonly Column Stability = new("stability", "Stability")
    {
        Meaning = "How closely the component returns when the separation starts afresh. It is 1 at best.",
        Source = Sources.Biomech,
    };

    public static readonly Column Rank = new("rank", "Rank")
    {
        Meaning = "Of a fit: its number of synergies. Of a candidate component: its place for the muscle, from 1.",
        Source = Sources.Biomech,
    };

    public static readonly Column Chosen = new("chosen", "Chosen")
    {
        Meaning = "True for the component that was assigned to the muscle.",
        Source = Sources.Biomech,
    };

    public static readonly Column R = new("r", "In-sample r")
    {
        Meaning = "The correlation of the component's envelope with the muscle's predicted activity, in the run in which it was "
            + "chosen.",
        Source = Sources.Biomech,
    };

    public static readonly Column RHeldOut = new("r_held_out", "Held-out r")
    {
        Meaning = "That correlation in the participant's other runs, which had no say in the choice.",
        Source = Sources.Biomech,
    };

    public static readonly Column PNull = new("p_null", "p against chance")
    {
        Meaning = "The share of draws with relabelled tasks that reached the mean in-sample r.",
        Source = Sources.Biomech,
    };

    public static readonly Column PNullShared = new("p_null_shared", "Shared p against chance")
    {
        Meaning = "The same with all runs relabelled alike, which also allows for a muscle that keeps another pattern throughout.",
        Source = Sources.Biomech,
    };

    public static readonly Column MainsPercent = new("mains_percent", "Mains hum")
    {
        Meaning = "The share of the electrode's power above 20 Hz that is mains hum, after filtering.",
        Unit = MeasureUnits.Percent,
        Source = Sources.Biomech,
    };

    public static readonly Column RestingRms = new("resting_rms", "Resting amplitude")
    {
        Meaning = "The root mean square of the electrode's quietest tenth, in the row's unit.",
        Source = Sources.Biomech,
    };

    public static readonly Column GridRow = new("grid_row", "Row of the grid")
    {
        Meaning = "The electrode's row in the grid's layout, from 1.",
        Source = Sources.Biomech,
    };

    public static readonly Column GridColumn = new("grid_column", "Column of the grid")
    {
        Meaning = "The electrode's column in the grid's layout, from 1.",
        Source = Sources.Biomech,
    };
}
