namespace Biomech.Simulation;

/// <param name="Affected"><c>left</c> or <c>right</c>; empty for a healthy control.</param>
/// <param name="Impairment">From 0 (no difference between arms or conditions is planted) to 1 (severe).</param>
/// <param name="Seed">For everything else that varies between people and trials.</param>
public sealed record SimulatedParticipant(string Id, string Site, string Affected, double Impairment, int Seed)
{
    /// <summary>Patients' impairments are spread evenly from 0.4 to 1.</summary>
    internal const double MeanImpairment = 0.7;

    /// <summary>Whether effects that do not come from impairment, such as that of a mirror, are planted.</summary>
    public bool HasEffects { get; init; } = true;
}

/// <summary>An entry of <c>signals</c> in <c>study.yaml</c>.</summary>
public sealed record SimulatedSignal(string Kind, string? Name, IReadOnlyList<string> From, string? Unit = null);

/// <param name="Path">Relative to the study's folder, with forward slashes.</param>
public sealed record SimulatedFile(string Path, IReadOnlyList<SimulatedSignal> Signals, double? RateHz = null, string? Clock = null);

/// <param name="Events">The events table, relative to the study's folder.</param>
public sealed record SimulatedRecording(string Id, string Side, string? Events, IReadOnlyList<SimulatedFile> Files)
{
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, double> Mvc { get; init; } = new Dictionary<string, double>();

    /// <summary>The id of the recording that holds its pose.</summary>
    public string? Calibration { get; init; }

    /// <summary>Its own settings, as one line of YAML.</summary>
    public string? Analysis { get; init; }
}

/// <summary>Simulates what one protocol records. It shares no code with the analyses, so that their conventions are truly tested.</summary>
internal interface IProtocolSimulator
{
    /// <summary>The name of the built-in protocol.</summary>
    string Protocol { get; }

    /// <summary>How many people the protocol's paper studied.</summary>
    int PaperParticipants { get; }

    /// <summary>The Fugl-Meyer scores of the most and the least impaired patient there may be.</summary>
    (double Worst, double Best) FuglMeyerRange => StudySimulation.UsualFuglMeyerRange;

    /// <summary>How many healthy people follow the protocol beside that many patients.</summary>
    int ControlsFor(int patients, bool small) => 0;

    /// <summary>Writes one person's raw files, events and true values into the study's folder.</summary>
    /// <param name="small">The fewest repetitions, runs and channels that still show every analysis, in place of the paper's.</param>
    IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small);
}
