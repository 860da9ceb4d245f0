using System.ComponentModel.DataAnnotations;

namespace Biomech.AcquisitionAgent;

/// <summary>The <c>Agent</c> section of the configuration.</summary>
internal sealed class AgentOptions
{
    /// <summary>Holds a <c>study.yaml</c>, or a folder with one for each study. The recordings are only ever read.</summary>
    [Required(ErrorMessage = "Set Agent__Folder to the folder to watch.")]
    public string Folder { get; set; } = "";

    /// <summary>The gateway's gRPC address.</summary>
    [Required(ErrorMessage = "Set Agent__Gateway to the gateway's gRPC address.")]
    public string Gateway { get; set; } = "";

    public string? Token { get; set; }

    /// <summary>A file that holds the token.</summary>
    public string? TokenFile { get; set; }

    /// <summary>Lets the token and the signals travel to another machine without TLS, as inside a private network.</summary>
    public bool AllowPlaintext { get; set; }

    /// <summary>
    /// Remembers what was uploaded, and holds decoded signals meanwhile. By default, <c>.biomech</c> in the watched folder.
    /// </summary>
    public string? StateFolder { get; set; }

    [Range(0.01, 1e6)]
    public double PollSeconds { get; set; } = 5;

    /// <summary>How long a recording's files and description must stay the same before it is taken to be complete.</summary>
    [Range(0.0, 1e6)]
    public double SettleSeconds { get; set; } = 30;

    /// <summary>How often what was uploaded is compared with what the gateway has, which a restored backup makes differ.</summary>
    [Range(0.01, 1e6)]
    public double CompareSeconds { get; set; } = 600;

    public GatewayConnection Connect() => new(Gateway, GatewayConnection.TokenFrom(Token, TokenFile), AllowPlaintext);
}
