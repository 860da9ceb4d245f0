using System.Globalization;

namespace Biomech.EndToEnd.Tests.Versions;

/// <summary>One line of the recorded file.</summary>
/// <param name="Released">The step's version in the last release, or 0.</param>
internal sealed record StepRecord(string Step, int Released, int Version, double[] Fingerprint)
{
    public static StepRecord Parse(string line)
    {
        var cells = line.Split(' ');
        var numbers = Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return new(cells[0], (int)numbers[0], (int)numbers[1], numbers[2..]);
    }

    public bool HasOutputOf(StepRecord other, double tolerance) =>
        Fingerprint.Zip(other.Fingerprint).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);

    public override string ToString() => $"{Step} {Released} {Version} {Fingerprint[0]:0.0000000} {Fingerprint[1]:0.0000000}";
}
