using Biomech.Formats.Readers;
using Biomech.Formats.Text;
using Biomech.Testing;
using ClosedXML.Excel;
using Parquet;

namespace Biomech.EndToEnd.Tests.Files;

/// <summary>A small analysed study with hostile names, a clock that starts at 40 s, and an angle with a lost sample.</summary>
public sealed class ExportedStudy : IAsyncLifetime
{
    public const string Id = "../../=1+1";
    public const string Label = "=HYPERLINK(\"x\");\ta";

    internal ScratchFolder Folder { get; } = new();

    public async ValueTask InitializeAsync()
    {
        SmallStudy.Write(Folder.PathOf("in"), 1, "north");
        Folder.Write("in/angle.csv", "time,elbow_flexion (deg)\n" +
            string.Concat(Enumerable.Range(0, 300).Where(row => row != 20)
                .Select(row => $"{40 + (row / 100.0)},{45 - (40 * Math.Cos(row / 20.0))}\n")));
        Folder.Write("in/events.csv", "onset,duration,trial_type,mark_onset\n40.5,2,-pull,40.75\n");
        var path = Folder.PathOf("in/study.yaml");
        File.WriteAllText(
            path, File.ReadAllText(path).Replace("participants:\n", "participants:\n  - {id: '@P/01', site: south, fma_ue: 34}\n") + $$"""
              - id: '{{Id}}'
                participant: '@P/01'
                labels: {note: '{{Label}}'}
                events: events.csv
                analysis: {kinematics.angle_cutoff_hz: 4}
                files: {path: angle.csv, signals: {kind: angle, from: elbow_flexion} }
            """);
        await Command.SucceedAsync("run", path, "--out", Folder.PathOf("out"), "--series", "--set", "synergy-analysis.max_rank=2");
    }

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }
}

public class ExportTests(ExportedStudy study) : IClassFixture<ExportedStudy>
{
    private TextTable Outcomes => OutcomesIn("out");

    [Fact]
    public async Task Csv_IsTheRunsOwnTable_WithFormulasDisarmed()
    {
        var folder = await ExportAsync("csv");
        var text = File.ReadAllText($"{folder}/outcomes.csv");

        Assert.Equal(File.ReadAllText(study.Folder.PathOf("out/outcomes.csv")), text);
        Assert.Contains("\n'@P/01,south,../../=1+1,,,'-pull,1,\"'=HYPERLINK", text);
        Assert.StartsWith("participant,site,recording,task,muscle,synergy,weight", File.ReadAllText($"{folder}/synergy_weights.csv"));
        Assert.Equal(2, (await Command.RunAsync("export", study.Folder.PathOf("out"), "--format", "csv", "--out", folder)).ExitCode);
    }

    [Fact]
    public async Task WideCsv_HoldsEveryValueOnce()
    {
        var wide = TextTable.Read($"{await ExportAsync("wide-csv")}/outcomes_wide.csv", "participant");
        var values = wide.Rows.SelectMany(row => row.Cells[Outcomes.Find("measure")..^1]);

        Assert.Contains("range_of_motion.elbow_flexion", wide.Columns);
        Assert.Equal(Column(Outcomes, "value").Where(value => value != "").Order(), values.Where(value => value != "").Order());
    }

    [Fact]
    public async Task Xlsx_KeepsTextAsTextAndNumbersAsNumbers()
    {
        using var workbook = new XLWorkbook($"{await ExportAsync("xlsx")}/results.xlsx");
        var sheet = workbook.Worksheet("outcomes");

        Assert.DoesNotContain(workbook.Worksheets.SelectMany(one => one.CellsUsed()), cell => cell.HasFormula);
        Assert.Contains(sheet.CellsUsed(), cell => cell.Value.IsText && cell.GetText() == ExportedStudy.Label);
        Assert.Equal(
            Numbers(Outcomes).Where(double.IsFinite),
            sheet.Column(Outcomes.Find("value") + 1).CellsUsed().Skip(1).Select(cell => cell.Value.GetNumber()),
            (one, other) => Math.Abs(one - other) <= 1e-14 * Math.Abs(one));
    }

    [Fact]
    public async Task Parquet_HasTypedColumns()
    {
        var cancellation = TestContext.Current.CancellationToken;
        await using var file = await ParquetReader.CreateAsync($"{await ExportAsync("parquet")}/outcomes.parquet", null, cancellation);
        using var rows = file.OpenRowGroupReader(0);
        var (values, notes) = (new double?[rows.RowCount], new string[rows.RowCount]);
        await rows.ReadAsync<double>(file.Schema.FindDataField("value"), values.AsMemory(), null, cancellation);
        await rows.ReadAsync(file.Schema.FindDataField("note"), notes.AsMemory(), null, cancellation);

        Assert.Equal(Numbers(Outcomes), values.Select(value => value ?? double.NaN));
        Assert.Equal(Column(Outcomes, "note"), notes.Select(note => note ?? ""));
    }

    [Theory]
    [InlineData("%2E.%2F..%2F=1+1", "angles.mot", "elbow_flexion", "elbow_flexion", "deg")]
    [InlineData("north-P01-left", "orientations.sto", "probe_imu.x", "probe.x", null)]
    [InlineData("north-P01-left", "envelopes.sto", "biceps", "biceps", null)]
    public async Task OpenSim_HoldsTheSeries_InsideTheFolder(string recording, string file, string column, string own, string? unit)
    {
        var written = RecordingFile.Read($"{await ExportAsync("opensim")}/recordings/{recording}/{file}").Channels;
        var series = RecordingFile.Read(study.Folder.PathOf($"out/recordings/{recording}/{file[..^4]}.csv")).Channels;

        Assert.Equal(series[0].Values, written[0].Values);
        Assert.Equal(series.Single(one => one.Name == own).Values, written.Single(one => one.Name == column && one.Unit == unit).Values);
    }

    [Fact]
    public async Task Bids_ReadsBackToOneStep_AndGivesTheSameOutcomes()
    {
        var folder = await ExportAsync("bids");
        double[] Samples(string path, string name) => RecordingFile.Read(path).Channels.Single(one => one.Name == name).Values;
        var biceps = Samples(study.Folder.PathOf("in/north-P01-left.csv"), "biceps");
        var step = biceps.Max(Math.Abs) / (1 << 23);

        Assert.Equal(
            biceps, Samples($"{folder}/sub-P01/emg/sub-P01_task-recording_run-1_emg.bdf", "biceps"), (a, b) => Math.Abs(a - b) <= step);
        Assert.Equal(
            double.NaN,
            Samples($"{folder}/sub-P01x2/motion/sub-P01x2_task-recording_tracksys-system1_run-1_motion.tsv", "elbow_flexion")[20]);
        Assert.Contains("GeneratedBy", File.ReadAllText($"{folder}/derivatives/biomech/dataset_description.json"));

        await Command.SucceedAsync("run", folder, "--out", study.Folder.PathOf("again"));
        var again = OutcomesIn("again");
        Assert.All(Outcomes.Columns.Where(name => name != "value"), name => Assert.Equal(Column(Outcomes, name), Column(again, name)));
        Assert.Equal(Numbers(Outcomes), Numbers(again), (one, other) => one.Equals(other) || Math.Abs(one - other) <= 1e-4 * Math.Abs(one));
    }

    [Fact]
    public async Task Bids_IsTakenByUpload()
    {
        await using var gateway = await EmbeddedGateway.StartAsync("Planner:QuietSeconds=1000");
        var upload = await Command.SucceedAsync(["upload", await ExportAsync("bids"), .. gateway.Options()]);

        Assert.Equal($"north-P01-left: stored\n{ExportedStudy.Id}: stored\n", upload.Output.ReplaceLineEndings("\n"));
    }

    private static IEnumerable<string> Column(TextTable table, string name) => table.Rows.Select(row => row[table.Require(name)]);

    private static IEnumerable<double> Numbers(TextTable table) => table.Rows.Select(row => table.Number(row, table.Require("value")));

    private TextTable OutcomesIn(string folder) => TextTable.Read(study.Folder.PathOf($"{folder}/outcomes.csv"), "participant");

    private async Task<string> ExportAsync(string format)
    {
        var folder = study.Folder.PathOf(Path.GetRandomFileName());
        return (await Command.SucceedAsync("export", study.Folder.PathOf("out"), "--format", format, "--out", folder)).Output.Trim();
    }
}
