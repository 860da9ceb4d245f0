using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Tests;

public class WriterTests
{
    public static TheoryData<string> BuiltInProtocols => [.. Protocols.BuiltInNames];

    [Theory]
    [InlineData(2048, 5000, 800)]
    [InlineData(1259.259259259, 3001, 0.004)]
    [InlineData(1111.111, 7, 65535)]
    [InlineData(1023.541453, 2500, 1)]
    public void Bdf_ReadsBackToOneStep_WithItsGapsAndLength(double rateHz, int length, double largest)
    {
        var random = new Random(1);
        double[] Noise() => [.. Enumerable.Range(0, length).Select(_ => largest * ((2 * random.NextDouble()) - 1))];
        var (whole, holed) = (Noise(), Noise());
        (holed[0], holed[3], holed[4], holed[^1]) = (double.NaN, double.NaN, double.NaN, double.NaN);
        using var stream = new MemoryStream();
        BdfWriter.Write(stream, rateHz, [("whole", "uV", whole), ("holed", "uV", holed)]);
        var content = Contents.Read(stream.ToArray());

        Assert.Equal([.. whole, .. holed], content.Channels.SelectMany(channel => channel.Values),
            (one, other) => one.Equals(other) || Math.Abs(one - other) <= largest / (1 << 23));
        Assert.Equal(rateHz, content.Channels[0].Timing.RateHz.Value, 1e-7 * rateHz);
        Assert.Empty(content.Events);
        Assert.Empty(content.Warnings);
    }

    [Theory]
    [MemberData(nameof(BuiltInProtocols))]
    public void Protocol_WrittenOut_ReadsBackEqual(string name) =>
        Assert.Equal(Protocols.BuiltIn(name), Protocols.Parse(MessageText.Of(Protocols.BuiltIn(name)), name));

    [Fact]
    public void Widen_GivesARowPerTrial_AndLosesNoValue()
    {
        var tidy = new Table("outcomes", "participant", "repetition", "measure", "target", "value", "unit", "flags");
        tidy.Add("P1", 1, "range", "elbow", 10, "deg", "gap");
        tidy.Add("P1", 1, "duration", "", 2, "s", "");
        tidy.Add("P1", 2, "range", "elbow", 11, "deg", "");
        tidy.Add("P1", 2, "range", "elbow", 12, "deg", "");
        using var stream = new MemoryStream();
        CsvWriter.Write(TableShapes.Widen(tidy), stream);

        Assert.Equal("participant,repetition,range.elbow,duration,flags\nP1,1,10,2,gap\nP1,2,11,,\nP1,2,12,,\n"u8, stream.ToArray());
    }

    [Theory]
    [InlineData("../up", "%2E.%2Fup")]
    [InlineData("a\\b:c", "a%5Cb%3Ac")]
    [InlineData("NUL", "%4EUL")]
    [InlineData("Zürich 1", "Zürich 1")]
    public void Id_IsEscapedIntoOneName(string id, string name) => Assert.Equal(name, OutputPaths.Escape(id));
}
