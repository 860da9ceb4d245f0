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

    public static readonly Measure ActivationOffset = new("activation_offset", MeasureUnits.Seconds, "Activation offset")
    {
        Meaning = "When the muscle's last burst in the movement ended, counted from the movement's onset. It may lie after "
            + "the movement.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure BurstCount = new("burst_count", MeasureUnits.Count, "Burst count")
    {
        Meaning = "How many of the muscle's bursts reach into the movement.",
        Source = Sources.Biomech,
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

    public static readonly Measure RmsAmplitude = new("rms_amplitude", MeasureUnits.OfSignal, "RMS amplitude of the EMG")
    {
        Meaning = "The root mean square (RMS) of the filtered EMG during the movement. It is never normalised, so it also "
            + "depends on the electrodes.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure IntegratedEmg = new("integrated_emg", MeasureUnits.OfSignalTimesSeconds, "Integrated EMG")
    {
        Meaning = "The area under the rectified, filtered EMG during the movement. It grows with both effort and duration, "
            + "and is never normalised.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure MeanFrequency = new("mean_frequency", MeasureUnits.Hertz, "Mean frequency")
    {
        Meaning = "The centre of gravity of the filtered EMG's power spectrum in a repetition. It falls as a muscle tires.",
        Source = Sources.Merletti1990,
        Better = Better.Neither,
    };

    public static readonly Measure FatigueMedianFrequency = new(
        "fatigue_median_frequency", MeasureUnits.HertzPerSecond, "Median frequency slope within a contraction")
    {
        Meaning = "How fast the median frequency changes during one contraction. At a steady force, a fall shows fatigue.",
        Source = Sources.Merletti1990,
        Better = Better.Neither,
    };

    public static readonly Measure FatigueMeanFrequency = new(
        "fatigue_mean_frequency", MeasureUnits.HertzPerSecond, "Mean frequency slope within a contraction")
    {
        Meaning = "How fast the mean frequency changes during one contraction. At a steady force, a fall shows fatigue.",
        Source = Sources.Merletti1990,
        Better = Better.Neither,
    };

    public static readonly Measure FatigueRms = new("fatigue_rms", MeasureUnits.PercentPerSecond, "RMS slope within a contraction")
    {
        Meaning = "How fast the RMS amplitude changes during one contraction, in percent of its mean. At a steady force it "
            + "rises with fatigue.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure CoherenceAlpha = new("coherence_alpha", MeasureUnits.None, "Alpha-band coherence")
    {
        Meaning = "How much rhythm two muscles share in the alpha band, by default 8 to 12 Hz: their mean squared coherence "
            + "there, from 0 to 1.",
        Source = Sources.Halliday1995,
        Better = Better.Neither,
    };

    public static readonly Measure CoherenceBeta = new("coherence_beta", MeasureUnits.None, "Beta-band coherence")
    {
        Meaning = "How much rhythm two muscles share in the beta band, by default 15 to 30 Hz: their mean squared coherence "
            + "there, from 0 to 1.",
        Source = Sources.Halliday1995,
        Better = Better.Neither,
    };

    public static readonly Measure CoherenceGamma = new("coherence_gamma", MeasureUnits.None, "Gamma-band coherence")
    {
        Meaning = "How much rhythm two muscles share in the gamma band, by default 31 to 45 Hz: their mean squared coherence "
            + "there, from 0 to 1.",
        Source = Sources.Halliday1995,
        Better = Better.Neither,
    };

    public static readonly Measure CoherenceLimit = new("coherence_limit", MeasureUnits.None, "Confidence limit of coherence")
    {
        Meaning = "The coherence that two unrelated muscles exceed at one frequency in twenty. It falls as more of the task "
            + "is recorded.",
        Source = Sources.Halliday1995,
        Better = Better.Neither,
    };

    public static readonly Measure MapRms = new("map_rms", MeasureUnits.OfSignal, "Mean of the amplitude map")
    {
        Meaning = "The mean over a grid's electrodes of their RMS amplitude during the movement.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure MapCentreRow = new("map_centre_row", MeasureUnits.None, "Row of the centre of activity")
    {
        Meaning = "Where the centre of gravity of a grid's amplitude map lies among its rows, counted from 1.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure MapCentreColumn = new("map_centre_column", MeasureUnits.None, "Column of the centre of activity")
    {
        Meaning = "Where the centre of gravity of a grid's amplitude map lies among its columns, counted from 1.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };
}
