using System.ComponentModel.DataAnnotations;

namespace Biomech.Gateway;

/// <summary>The <c>Gateway</c> section of the configuration.</summary>
internal sealed class GatewayOptions
{
    /// <summary>Holds unfinished uploads. Losing it costs only sending them again.</summary>
    [Required]
    public string WorkFolder { get; set; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "biomech", "gateway");

    /// <summary>The most decoded samples that one recording may hold, in MiB.</summary>
    [Range(1, 1 << 20)]
    public int MaxRecordingMegabytes { get; set; } = 4096;

    /// <summary>The most that one browser upload may hold, in MiB. These files are decoded in the gateway's own memory.</summary>
    [Range(1, 1 << 20)]
    public int MaxBrowserUploadMegabytes { get; set; } = 256;

    /// <summary>When an unfinished upload is thrown away.</summary>
    [Range(0.0001, 1e6)]
    public double UploadExpiryHours { get; set; } = 48;
}
