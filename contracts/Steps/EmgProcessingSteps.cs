using Biomech.Contracts.V1;
using static Biomech.Contracts.V1.EmgProcessingSettings;

namespace Biomech.Contracts.Steps;

public static class EmgProcessingSteps
{
    /// <summary>Checks each muscle's channel and makes its envelope. It reads no events, so correcting those does not repeat it.</summary>
    public static StepDefinition Envelopes { get; } = new(ServiceNames.EmgProcessing, "envelopes", Version: 2, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.HasAny(SignalKind.Emg, SignalKind.Envelope),
        Signals = [SignalKind.Emg, SignalKind.Envelope],
        Settings = [FilterFieldNumber, EnvelopeFieldNumber, QualityFieldNumber, BipolarFieldNumber],
    };

    /// <summary>Normalises the envelopes in amplitude, and each repetition in time.</summary>
    public static StepDefinition Cycles { get; } = new(ServiceNames.EmgProcessing, "cycles", Version: 2, StepScope.Recording)
    {
        Needs = [Envelopes],
        Reads = Facts.Trials,
        References = [RecordingReference.EmgReference],
        Settings =
        [
            NormalisationFieldNumber, ReferenceTaskFieldNumber, MvcMvFieldNumber, CyclesFieldNumber, QualityFieldNumber,
        ],
    };

    /// <summary>Measures each muscle and each pair of muscles in every trial.</summary>
    public static StepDefinition Activity { get; } = new(ServiceNames.EmgProcessing, "activity", Version: 3, StepScope.Recording)
    {
        Needs = [Envelopes, Cycles],
        Signals = [SignalKind.Emg, SignalKind.Envelope],
        Reads = Facts.Trials,
        Settings =
        [
            FilterFieldNumber, MeasuresFieldNumber, PairsFieldNumber, CoactivationPeakFieldNumber,
            MaxLagSFieldNumber, OnsetFieldNumber, BipolarFieldNumber, CoherenceFieldNumber, FatigueEpochSFieldNumber,
        ],
    };

    /// <summary>Averages each gauge over every trial, unless the gauges time contractions, whose effort is measured there.</summary>
    public static StepDefinition Force { get; } = new(ServiceNames.EmgProcessing, "force", Version: 3, StepScope.Recording)
    {
        AppliesTo = (recording, settings) => recording.HasAny(SignalKind.Force) && settings.Synchronizer.Contractions.Tasks.Count == 0,
        Signals = [SignalKind.Force],
        Reads = Facts.Trials,
        Settings = [],
    };

    /// <summary>Words the equipment for the Methods. It stands alone, so that adding a detail repeats no analysis.</summary>
    public static StepDefinition Equipment { get; } = new(ServiceNames.EmgProcessing, "equipment", Version: 1, StepScope.Recording)
    {
        AppliesTo = (recording, _) => recording.HasAny(SignalKind.Emg, SignalKind.EmgArray),
        Reads = Facts.Identity,
        Settings = [EquipmentFieldNumber],
    };

    public static IReadOnlyList<StepDefinition> All { get; } = [Equipment, Envelopes, Cycles, Activity, Force];
}
