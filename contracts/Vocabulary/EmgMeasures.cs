namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of single muscles and of pairs, from surface electromyography (EMG).</summary>
public static class EmgMeasures
{
    public static readonly Measure MeanActivity = new("mean_activity", MeasureUnits.OfSignal, "Mean activity")
    {
        Meaning = "The mean of the muscle's envelope from the movement's onset to its offset. Unless it is normalised, "
            + "it also depends on the electrodes.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure PeakActivity = new("peak_activity", MeasureUnits.OfSignal, "Peak activity")
    {
        Meaning = "The highest value of the muscle's envelope during the movement. Unless it is normalised, it also "
            + "depends on the electrodes.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure CoactivationPeak = new("coactivation_peak", MeasureUnits.None, "Coactivation peak")
    {
        Meaning = "The peak cross-correlation of two muscles' envelopes. Near 1 they rise and fall together, and near "
            + "-1 one falls as the other rises.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure CoactivationLag = new("coactivation_lag", MeasureUnits.Seconds, "Coactivation lag")
    {
        Meaning = "The delay at which two muscles' envelopes reach their coactivation peak. It is positive when the "
            + "second muscle comes later.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure CocontractionIndex = new(
        "cocontraction_index", MeasureUnits.Percent, "Co-contraction index")
    {
        Meaning = "How much of two muscles' activity is simultaneous: twice the area under the lower envelope, in "
            + "percent of the area under both.",
        Source = Sources.FalconerWinter1985,
        Better = Better.Neither,
    };

    public static readonly Measure ActivationOnset = new("activation_onset", MeasureUnits.Seconds, "Activation onset")
    {
        Meaning = "When the muscle's first burst in the movement began, counted from the movement's onset. It is "
            + "negative when the muscle led.",
        Source = Sources.HodgesBui1996,
        Better = Better.Neither,
    };

    public static readonly Measure ActiveShare = new("active_share", MeasureUnits.Percent, "Active share")
    {
        Meaning = "The share of the movement in which the muscle was active above its resting level.",
        Source = Sources.HodgesBui1996,
        Better = Better.Neither,
    };

    public static readonly Measure RepetitionDuration = new(
        "repetition_duration", MeasureUnits.Seconds, "Repetition duration")
    {
        Meaning = "The time from a repetition's onset to its offset, as its EMG was cut.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure DurationMean = new("duration_mean", MeasureUnits.Seconds, "Mean repetition duration")
    {
        Meaning = "The mean duration of a task's repetitions, as their EMG was cut.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure DurationSd = new("duration_sd", MeasureUnits.Seconds, "Duration SD")
    {
        Meaning = "The standard deviation of the durations of a task's repetitions.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure DurationSdSlope = new("duration_sd_slope", MeasureUnits.None, "Slope of duration SD")
    {
        Meaning = "Whether slower tasks also vary more: the slope of the durations' standard deviation against their "
            + "mean, over three or more tasks.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure DurationSdR2 = new("duration_sd_r2", MeasureUnits.None, "R² of duration SD")
    {
        Meaning = "How closely the durations' standard deviation follows a straight line against their mean, from 0 to "
            + "1.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure DurationSdF = new("duration_sd_f", MeasureUnits.None, "F of duration SD")
    {
        Meaning = "The F statistic of the line of the durations' standard deviation against their mean.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure DurationSdP = new("duration_sd_p", MeasureUnits.None, "p of duration SD")
    {
        Meaning = "The p-value of the line of the durations' standard deviation against their mean.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure PeakEmg = new("peak_emg", MeasureUnits.OfSignal, "Peak EMG")
    {
        Meaning = "The largest size of the filtered EMG in a repetition. The target mean averages it over the muscles.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure RecruitmentStart = new("recruitment_start", MeasureUnits.OfSignal, "Recruitment start")
    {
        Meaning = "Where the exponential curve of peak EMG against the repetition's number starts, at repetition 0.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure RecruitmentFirst = new(
        "recruitment_first", MeasureUnits.OfSignal, "Recruitment at first repetition")
    {
        Meaning = "The peak EMG that the fitted exponential curve gives for the first repetition.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure RecruitmentPlateau = new(
        "recruitment_plateau", MeasureUnits.OfSignal, "Recruitment plateau")
    {
        Meaning = "The peak EMG at which the fitted exponential curve levels off.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure RecruitmentRate = new("recruitment_rate", MeasureUnits.PerRepetition, "Recruitment rate")
    {
        Meaning = "How quickly the peak EMG approaches its plateau over the repetitions.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure RecruitmentR2 = new("recruitment_r2", MeasureUnits.None, "Recruitment R²")
    {
        Meaning = "The share of the variation in peak EMG that the exponential curve explains.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure RecruitmentRss = new(
        "recruitment_rss", MeasureUnits.OfSignalSquared, "Recruitment residual")
    {
        Meaning = "The sum of the squared distances of the repetitions' peak EMG from the exponential curve.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure MedianFrequency = new("median_frequency", MeasureUnits.Hertz, "Median frequency")
    {
        Meaning = "The frequency that halves the power of the filtered EMG in a repetition. It falls as a muscle tires, "
            + "and rises with the high-pass filter.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure MedianFrequencySlope = new(
        "median_frequency_slope", MeasureUnits.HertzPerRepetition, "Median frequency slope")
    {
        Meaning = "How the median frequency changes from one repetition to the next. A negative slope suggests fatigue.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };
}
