using System.Globalization;
using System.Text;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Text;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

/// <summary>Tables and study files give one result however they were saved.</summary>
public class SavedFormTests
{
    private const string Signals = "time,biceps (µV),gyro (°/s)\n0.000,1250.5,-3\n0.001,-2.25,4\n0.002,3,5.5\n";
    private const string Events = "onset,duration,trial_type,label_block\n0.5,2.25,reach,première\n1200.125,1,n-pose,b\n";
    private const string People = "id,site,affected,height\nP01,Zürich,left,1.75\n007,Zürich,right,\n";

    private static readonly Dictionary<string, Func<string, byte[]>> Encodings = new()
    {
        ["plain"] = Encoding.UTF8.GetBytes,
        ["byte-order mark"] = text => Encoding.UTF8.GetBytes($"\uFEFF{text}"),
        ["utf-16"] = text => Encoding.Unicode.GetBytes($"\uFEFF{text}"),
        ["utf-16 without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["code page"] = Encoding.Latin1.GetBytes,
        ["crlf"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["cr"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["no last line end"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
    };

    private static readonly Dictionary<string, Func<string, string>> Layouts = new()
    {
        ["decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["thousands"] = text => text.Replace(',', ';').Replace('.', ',').Replace("1250", "1.250").Replace("1200", "1\u00A0200"),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["titles"] = text => $"Visit 2, \"left arm\n\n{text}",
        ["empty rows"] = text => text.Replace("\n", "\n,,\n\n"),
        ["stray spaces"] = text => text.Replace(",", " , "),
        ["quotes"] = text => $"\"{text.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"")}\"\n",
        ["upper-case header"] = text => text.Split('\n', 2)[0].ToUpperInvariant() + "\n" + text.Split('\n', 2)[1],
        ["units row"] = text => text.Replace("time,biceps (µV),gyro (°/s)", "time,biceps,gyro\ns,uV,dps")
            .Replace("block\n", "block\ns,s,,\n").Replace("height\n", "height\n,,,(m)\n"),
        ["other words"] = text => text.Replace("left", "L").Replace("Zürich,right", "ZÜRICH,Right").Replace("onset", "Onset (s)"),
    };

    public static TheoryData<string> TableForms => [.. Encodings.Keys, .. Layouts.Keys];

    public static TheoryData<string> StudyForms => [.. Encodings.Keys];

    [Theory]
    [MemberData(nameof(TableForms))]
    public void Signals_AreTheSame(string form)
    {
        var channels = Contents.Read(Saved(Signals, form)).Channels;

        Assert.Equal([[0, 0.001, 0.002], [1250.5, -2.25, 3], [-3, 4, 5.5]], channels.Select(channel => channel.Values));
        Assert.Equal(("biceps", 1000), (channels[1].BareName.ToLowerInvariant(), channels[1].Timing.RateHz));
        Assert.Equal(0.001, Units.Convert(SignalKind.Emg, channels[1].Unit)?.Scale);
        Assert.Equal(Math.PI / 180, Units.Convert(SignalKind.Gyr, channels[2].Unit)?.Scale);
    }

    [Theory]
    [MemberData(nameof(TableForms))]
    public void EventsAndParticipants_AreTheSame(string form)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("events"), Saved(Events, form));
        File.WriteAllBytes(folder.PathOf("people"), Saved(People, form));
        var recordings = StudyFile.Read(folder.Write("study.yaml", """
            name: a
            participants: people
            recordings:
              - {id: a, participant: P01, events: events, files: {path: events}}
              - {id: b, participant: 007, files: {path: events}}
            """)).Recordings;

        Assert.Equal(
            [(0.5, 2.25, "reach", "première"), (1200.125, 1, "n-pose", "b")],
            recordings[0].Facts.Events.Select(one => (one.OnsetS, one.DurationS, one.TrialType, one.Columns["label_block"])));
        Assert.Equal(
            [
                new Participant { Id = "P01", Site = "Zürich", Affected = Side.Left, Facts = { ["height"] = "1.75" } },
                new Participant { Id = "007", Site = "Zürich", Affected = Side.Right },
            ],
            recordings.Select(recording => recording.Facts.Participant));
    }

    [Theory]
    [MemberData(nameof(StudyForms))]
    public void StudyFile_IsTheSame(string form)
    {
        using var folder = new ScratchFolder();
        folder.Write("data/a.csv", "");
        File.WriteAllBytes(folder.PathOf("study.yaml"), Saved(
            "Name:\u00A0Étude \nparticipants: [{ID: P01}]\nrecordings:\n\t- id: r\n\t\tparticipant: p01\n\t\tSide: L\n" +
            "\t\tlabels: {Time: pre}\n\t\tprotocol: N-Pose\n\t\tfiles: [{path: Data\\A.CSV, Rate Hz: 1e3}]\n",
            form));
        var (_, recording, files, _) = Assert.Single(StudyFile.Read(folder.Root).Recordings);

        Assert.Equal(
            ("Étude", Side.Left, "pre", "n-pose"), (recording.Study, recording.Side, recording.Labels["time"], recording.Protocol.Name));
        Assert.True(File.Exists(files[0].Path) && files[0].RateHz == 1000);
    }

    [Fact]
    public void Number_OfAnyLength_IsParsedAsTheRuntimeDoes()
    {
        var random = new Random(1);
        foreach (var format in Enumerable.Range(0, 20_000).Select(index => $"{"FE"[index % 2]}{random.Next(20)}"))
        {
            var text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 12))).ToString(format, CultureInfo.InvariantCulture);

            Assert.True(new Dialect(';', DecimalComma: true).TryParse(text.Replace('.', ','), out var value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Fact]
    public void Events_InMilliseconds_BecomeSeconds()
    {
        using var folder = new ScratchFolder();
        var events = EventsTable.Read(folder.Write("a", "onset (ms),duration (ms),trial_type\n1500,250,a\n"), Problems.StopAtFirst);

        Assert.Equal((1.5, 0.25), (events[0].OnsetS, events[0].DurationS));
    }

    [Theory]
    [InlineData("a,b\n#DIV/0!,1\n2,3\n4,5\n", "line 2 has '#DIV/0!'")]
    [InlineData("a,b\n1,1\n12 kg,3\n4,5\n", "line 3 has '12 kg'")]
    [InlineData("a;b\n1,5;1\n1.250;3\n4,5;5\n", "line 3 has '1.250'")]
    public void CellThatIsNoNumber_FaultsOnlyItsColumn(string text, string fault)
    {
        var content = Contents.Read(text);

        Assert.StartsWith(fault, content.Channel("a").Fault);
        Assert.Equal([1, 3, 5], content.Values("b"));
    }

    [Theory]
    [InlineData("a,b\n1,5,2,5\n3,5,4,5\n", "decimal commas")]
    [InlineData("a,note\n1,5\" bar\n2,x\n3,6\" bar\n4,x\n", "quotation mark")]
    [InlineData("a,b\n\"1,250\",2\n980,4\n", "line 2: '1,250' may be 1250 or 1.250")]
    [InlineData("a;b\n980;2\n1.250;4\n", "line 3: '1.250' may be 1250 or 1.250")]
    public void AmbiguousTable_IsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Contents.Refusal(() => Contents.Read(text)));

    [Theory]
    [InlineData("a,b\n\"1,250\",\"0,5\"\n980,4\n")]
    [InlineData("a;b\n1,250;980\n2,125;4\n")]
    [InlineData("a,b\n1.250,1\n980,4\n")]
    public void LoneMark_WithNoSignOfThousands_IsADecimalMark(string text) => Assert.Equal(1.25, Contents.Read(text).Values("a")[0]);

    [Theory]
    [InlineData(1251, "до")]
    [InlineData(1251, "П01")]
    [InlineData(1251, "А")]
    [InlineData(1253, "Αθήνα")]
    [InlineData(1250, "Łódź")]
    [InlineData(932, "東京")]
    [InlineData(936, "左")]
    [InlineData(949, "서울")]
    public void OtherCodePage_IsWarnedOf(int codePage, string site)
    {
        Assert.Contains("as UTF-8", Assert.Single(WarningsOfSite(site, CodePagesEncodingProvider.Instance.GetEncoding(codePage))));
        Assert.Empty(WarningsOfSite(site, Encoding.UTF8));
    }

    [Theory]
    [InlineData("Zürich")]
    [InlineData("São João")]
    [InlineData("main à bouche, 3×10 à 45°")]
    [InlineData("Größe “Süd” – créée")]
    public void WesternText_IsNotWarnedOf(string site) =>
        Assert.Empty(WarningsOfSite(site, CodePagesEncodingProvider.Instance.GetEncoding(1252)));

    [Theory]
    [InlineData("time,1,2,3\n0,5,6,7\n0.5,8,9,1\n")]
    [InlineData("left,arm,of,P01\ntime (s),1,2,3\n0,5,6,7\n0.5,8,9,1\n")]
    [InlineData("1,2,3\n9,6,7\n8,9,1\n")]
    public void NumberedChannels_AreAHeader(string text) => Assert.Equal([6, 9], Contents.Read(text).Values("2"));

    [Theory]
    [InlineData(SignalKind.Acc, "m/s^2", 1)]
    [InlineData(SignalKind.Acc, "m/s²", 1)]
    [InlineData(SignalKind.Acc, "G", 9.80665)]
    [InlineData(SignalKind.Mag, "G", 100)]
    [InlineData(SignalKind.Emg, "Volts", 1000)]
    [InlineData(SignalKind.Emg, "μV", 0.001)]
    [InlineData(SignalKind.Marker, "mm", 0.001)]
    [InlineData(SignalKind.Angle, "°", 1)]
    public void Unit_InAnySpelling_HasItsScale(SignalKind kind, string unit, double scale) =>
        Assert.Equal(scale, Units.Convert(kind, unit)?.Scale);

    private static List<string> WarningsOfSite(string site, Encoding encoding)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("people"), encoding.GetBytes($"id;site\nP1;{site}\n"));
        var path = folder.Write(
            "study.yaml", "{name: a, participants: people, recordings: {id: a, participant: P1, files: {path: people}}}");
        return [.. StudyFile.Read(path).Recordings[0].Facts.Warnings];
    }

    private static byte[] Saved(string text, string form) =>
        Encodings.TryGetValue(form, out var encode) ? encode(text) : Encoding.UTF8.GetBytes(Layouts[form](text));
}
