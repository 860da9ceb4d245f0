using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;

namespace Biomech.EmgProcessing.Steps;

/// <summary>The items that ISEK's standard (Merletti 1999) and the CEDE checklist (Besomi et al. 2024) ask of a recording.</summary>
internal sealed class EquipmentStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Equipment;

    public Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var stated = context.Settings.EmgProcessing.Equipment;
        (string Item, string Text)[] electrodes =
        [
            ("electrode type and material", stated.Electrodes),
            ("electrode size", stated.ElectrodeSize),
            ("inter-electrode distance", stated.ElectrodeDistance),
            ("placement", stated.Placement),
            ("skin preparation", stated.SkinPreparation),
            ("reference electrode", stated.ReferenceElectrode),
        ];
        (string Item, string Text)[] amplifier =
        [
            ("amplifier model", stated.Amplifier),
            ("gain", stated.Gain),
            ("bandwidth", stated.Bandwidth),
            ("input impedance", stated.InputImpedance),
            ("common-mode rejection", stated.CommonModeRejection),
            ("converter resolution", stated.Resolution),
        ];
        var output = new StepOutput();
        if (InBrackets(electrodes) is { Length: > 0 } ofElectrodes)
        {
            output.Describe($"EMG was recorded with electrodes as follows{ofElectrodes}.");
        }

        if (InBrackets(amplifier) is { Length: > 0 } ofAmplifier)
        {
            output.Describe($"The EMG was amplified and digitised as follows{ofAmplifier}.");
        }

        var missing = electrodes.Concat(amplifier)
            .Where(entry => string.IsNullOrWhiteSpace(entry.Text))
            .Select(entry => entry.Item)
            .ToList();
        if (missing.Count > 0)
        {
            output.Describe("[A journal that follows ISEK (Merletti 1999) or CEDE (Besomi et al. 2024) will also ask for: "
                + $"{string.Join(", ", missing)}; state them under emg-processing.equipment.]");
        }

        return Task.FromResult(output);
    }

    private static string InBrackets(IEnumerable<(string Item, string Text)> entries)
    {
        var stated = entries.Where(entry => !string.IsNullOrWhiteSpace(entry.Text))
            .Select(entry => $"{entry.Item}: {entry.Text.Trim().TrimEnd('.')}")
            .ToList();
        return stated.Count == 0 ? "" : $" ({string.Join("; ", stated)})";
    }
}
