using System.Text;
using Biomech.Contracts;
using Biomech.Formats.Readers;
using Biomech.Formats.Studies;
using Biomech.Formats.Tests.Generated;
using Biomech.Testing;

namespace Biomech.Formats.Tests;

public class DamagedFileTests
{
    private const long MostAllocatedBytes = 64 << 20;

    private static readonly int Mutations = int.TryParse(Environment.GetEnvironmentVariable("BIOMECH_TEST_MUTATIONS"), out var many)
        ? many
        : 120;

    private static readonly byte[][] Telling =
    [
        [0], [255], [128], [255, 255, 255, 127], [255, 255, 255, 255], [0, 0, 0, 0], [0, 0, 192, 127], [0, 0, 0, 16],
        .. new[] { "99999999", "-1", "1e308", "1e-320", "NaN", "\n", "\"", ",", "\t", ";", "[", "{", "<", "&a ", "*a", ": " }
            .Select(Encoding.ASCII.GetBytes),
    ];

    public static TheoryData<string> Formats => [.. Examples.All.Keys];

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Formats))]
    public async Task MutatedFile_IsReadOrRefused_WithinBoundedMemory(string name) => await Task.Run(
        () => Mutate(Examples.All[name].Bytes, (folder, path) =>
        {
            var content = RecordingFile.Read(path);
            new SignalMapping(new FileDescription("", path, null, null, null, []), content).Map(new Problems());
        }),
        TestContext.Current.CancellationToken);

    [Theory(Timeout = 600_000)]
    [InlineData("name: a\nparticipants: [{id: P1, affected: L}]\nrecordings:\n- id: r\n  participant: P1\n  labels: {time: pre}\n" +
        "  analysis: {kinematics.orientation: auto, synergy-analysis: {rank: 3}}\n" +
        "  files: [{path: mutant, signals: {kind: emg, from: a}}]\n")]
    [InlineData("name: a\nignore: [b]\npatterns:\n- labels: {time: '{time}'}\n  names: {time: {nt: pre}}\n  calibration: '*'\n" +
        "  files: [{path: '{participant}ta{time}', events: {from: a, codes: {1: b}, window_s: [0, 1]}}]\nrecordings: [{id: mu-pre}]\n")]
    [InlineData("onset;duration;trial_type;id\n0,5;1;reach;P1\n2;n/a;\"a;b\";P2\n")]
    public async Task MutatedStudyOrTable_IsReadOrRefused(string text) => await Task.Run(
        () => Mutate(Encoding.UTF8.GetBytes(text), (folder, path) =>
        {
            var problems = new Problems();
            problems.Try(() => StudyFile.ReadUsable(path, confinedTo: folder.Root, problems));
            problems.Try(() => EventsTable.Read(path, problems));
            new ParticipantList(problems).AddTable(path);
        }),
        TestContext.Current.CancellationToken);

    [Theory]
    [MemberData(nameof(Formats))]
    public void TruncatedFile_GivesItsWholeRecordsWithAWarning_OrIsRefused(string name)
    {
        var (example, random) = (Examples.All[name], new Random(1));
        foreach (var length in Enumerable.Range(0, 40).Select(_ => random.Next(example.Bytes.Length / 2, example.Bytes.Length - 3)))
        {
            var problems = new Problems();
            var content = problems.Try(() => Contents.Read(example.Bytes[..length]));
            var values = content?.Channels.FirstOrDefault(channel => channel.Name == example.Ramp)?.Values ?? [];

            // Text that ends with a whole row cannot be told from a shorter recording.
            var endsWithRow = example.Bytes.AsSpan(length - 1, 3).Contains((byte)'\n');
            Assert.True(BinaryFiles.Ramp.AsSpan().StartsWith(values), $"{length} bytes end in {values.LastOrDefault()}");
            Assert.True(
                content is null || content.Warnings.Count > 0 || values.Length == BinaryFiles.Rows || endsWithRow, $"{length} bytes");
        }
    }

    [Fact]
    public void Limits_RefuseWithTheirFigure()
    {
        using var folder = new ScratchFolder();
        var wide = string.Join(',', Enumerable.Repeat("1", Limits.Channels + 1));
        var deepXml = $"<mvnx>{string.Concat(Enumerable.Repeat("<a>", 100_000))}";
        var shortRows = $"{string.Join(',', Enumerable.Repeat("a", 9000))}\n{string.Concat(Enumerable.Repeat($"{wide[..9999]}\n", 60))}" +
            string.Concat(Enumerable.Repeat("1,1\n", 100_000));

        Assert.Contains("16384", Contents.Refusal(() => Contents.Read($"{wide}\n{wide}\n")));
        Assert.Contains("32 deep", Contents.Refusal(() => Contents.Read(BinaryFiles.Matlab5(depth: 40))));
        Assert.Contains("32 deep", Contents.Refusal(() => Contents.Read(deepXml)));
        Assert.Contains("32 deep", Contents.Refusal(() => StudyFile.Read(folder.Write("study.yaml", new string('[', 100_000)))));
        Assert.Contains("32 MiB", Contents.Refusal(() => StudyFile.Read(folder.Write("study.yaml", new string(' ', 33 << 20)))));
        Assert.Contains("far shorter", Contents.Refusal(() => Contents.Read(shortRows)));
    }

    private static void Mutate(byte[] original, Action<ScratchFolder, string> read)
    {
        using var folder = new ScratchFolder();
        var path = folder.PathOf("mutant");
        for (var seed = 0; seed < Mutations; seed++)
        {
            File.WriteAllBytes(path, Mutant(original, new Random(seed)));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => read(folder, path));

            Assert.True(error is null or BadInputException, $"Seed {seed}: {error}");

            // PureHDF reserves what a damaged length claims before it reads, and is then refused without having filled it.
            var allowed = error?.ToString().Contains("PureHDF", StringComparison.Ordinal) == true ? 1L << 32 : MostAllocatedBytes;
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < allowed, $"Seed {seed} allocated too much: {error}");
        }
    }

    private static byte[] Mutant(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers come first, and matter most; their padding does not.
            var at = Enumerable.Range(0, 4).Select(_ => (int)(bytes.Count * Math.Pow(random.NextDouble(), 2)))
                .FirstOrDefault(place => bytes[place] is not (0 or 32), random.Next(bytes.Count));
            var added = random.Next(3) == 0 ? [(byte)random.Next(256)] : Telling[random.Next(Telling.Length)];
            var removed = random.Next(10) switch { 0 => 0, 1 => random.Next(40), 2 => bytes.Count, _ => added.Length };
            bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
            bytes.InsertRange(at, added);
        }

        return [.. bytes];
    }
}
