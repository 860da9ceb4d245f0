using Biomech.Contracts.V1;

namespace Biomech.Formats.Studies;

/// <summary>A signal in memory. Its description lacks only the references to stored samples.</summary>
/// <param name="Channels">The values as the file has them; times the description's scale they are in its unit.</param>
/// <param name="TimesS">The file's time stamps, if any. Signals that share stamps share the array.</param>
/// <param name="PacketNumbers">The file's packet counter, if any.</param>
internal sealed record DecodedSignal(Signal Description, double[][] Channels, double[]? TimesS = null, double[]? PacketNumbers = null);

/// <summary>A recording in memory. Its description lacks only the signals.</summary>
internal sealed record DecodedRecording(Recording Description, IReadOnlyList<DecodedSignal> Signals);
