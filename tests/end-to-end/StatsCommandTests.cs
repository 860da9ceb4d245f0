using System.Text.Json;
using Biomech.Testing;
using ClosedXML.Excel;

namespace Biomech.EndToEnd.Tests;

public sealed class StatsCommandTests : IDisposable
{
    // Elbow range of motion before training, from Table B.1 of Rozevink et al. (2023).
    private static readonly double[] MostAffected = [55.8, 75.3, 78.7, 41.4, 14.9, 44.2, 25.2];
    private static readonly double[] LeastAffected = [78.5, 64.9, 101.1, 58.6, 37.6, 78.1, 51.6];

    private static readonly string[] Paired = ["--value", "rom", "--group", "side", "--pair", "person"];

    private readonly ScratchFolder _folder = new();

    private static IEnumerable<object[]> Rows => MostAffected.Zip(LeastAffected)
        .SelectMany((pair, person) => new object[][] { [$"P{person + 1}", "MA", pair.First], [$"P{person + 1}", "LA", pair.Second] });

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("plain")]
    [InlineData("decimal comma")]
    [InlineData("workbook")]
    public async Task Wilcoxon_GivesThePapersFigures(string form)
    {
        var result = await JsonAsync(["wilcoxon", Table(form), .. Paired]);
        double Field(string name) => result.GetProperty(name).GetDouble();
        Assert.Equal((7, 1, 27, 4 / 128.0), (Field("n"), Field("w_plus"), Field("w_minus"), Field("p_exact")));
        Assert.Equal(-13 / Math.Sqrt(34.875), Field("z"), 1e-12);
        Assert.Equal((0.03, 0.59), (Math.Round(Field("p_asymptotic"), 2), Math.Round(Field("effect_r"), 2)));
    }

    [Fact]
    public async Task MixedModelOfPairs_IsThePairedTTest()
    {
        var model = await JsonAsync("lmm", Table("plain"), "--formula", "rom ~ side + (1|person)");
        var paired = await JsonAsync(["paired-t", Table("plain"), .. Paired, "--levels", "LA,MA"]);
        var effects = model.GetProperty("fixed");
        Assert.Equal(["(Intercept)", "side=LA"], effects.EnumerateArray().Select(effect => effect.GetProperty("term").GetString()));
        Assert.Equal(MostAffected.Average(), effects[0].GetProperty("estimate").GetDouble(), 1e-9);
        Assert.All(["estimate", "se", "df", "p"],
            name => Assert.Equal(paired.GetProperty(name).GetDouble(), effects[1].GetProperty(name).GetDouble(), 1e-4));
        Assert.Equal("person", model.GetProperty("random")[0].GetProperty("group").GetString());
        Assert.Equal(paired.GetProperty("se").GetDouble() * Math.Sqrt(7 / 2.0), model.GetProperty("sigma").GetDouble(), 1e-4);
    }

    [Fact]
    public async Task ZeroDifferences_AreNotTestable()
    {
        var table = _folder.Write("same.csv", "person,side,rom\n1,a,5\n1,b,5\n2,a,6\n2,b,6\n3,a,7\n");
        var result = await JsonAsync(["wilcoxon", table, .. Paired]);
        Assert.Equal(
            ("not testable", JsonValueKind.Null), (result.GetProperty("status").GetString(), result.GetProperty("p_exact").ValueKind));

        var text = await Command.SucceedAsync(["stats", "wilcoxon", table, .. Paired]);
        Assert.Contains("all 2 differences are zero", text.Output);
        Assert.Contains("person 3. (unpaired)", text.Messages);
    }

    [Fact]
    public async Task Scales_AreScored()
    {
        var result = await JsonAsync("scales", _folder.Write("people.csv", "id,FMA-UE\nP1,33\nP2,\n"));
        Assert.Equal("moderate", result.GetProperty("rows")[0].GetProperty("severity").GetString());
        Assert.Equal(JsonValueKind.Null, result.GetProperty("rows")[1].GetProperty("severity").ValueKind);
    }

    [Theory]
    [InlineData("There is no test 'wilcox'", "wilcox")]
    [InlineData("needs --pair COL", "wilcoxon", "--value", "rom", "--group", "side")]
    [InlineData("no column is named 'arm'", "welch-t", "--value", "rom", "--group", "arm")]
    [InlineData("line 2: 'P1' in column 'person' is not a number", "welch-t", "--value", "person", "--group", "side")]
    [InlineData("takes no --group", "lmm", "--formula", "rom ~ (1|person)", "--group", "side")]
    [InlineData("needs a random intercept", "lmm", "--formula", "rom ~ side")]
    [InlineData("use one of spss, r", "describe", "--value", "rom", "--quartiles", "9")]
    public async Task UnusableRequest_IsOneClearLine(string message, string test, params string[] options)
    {
        var command = await Command.RunAsync(["stats", test, Table("plain"), .. options]);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains(message, Assert.Single(command.Messages.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task DamagedWorkbook_IsOneClearLine()
    {
        var path = Table("workbook");
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..500]);
        var command = await Command.RunAsync(["stats", "wilcoxon", path, .. Paired]);
        Assert.Equal(2, command.ExitCode);
        Assert.Contains("damaged", command.Messages);
    }

    private static async Task<JsonElement> JsonAsync(params string[] arguments) =>
        JsonSerializer.Deserialize<JsonElement>((await Command.SucceedAsync(["stats", .. arguments, "--json"])).Output);

    private string Table(string form)
    {
        var text = string.Join('\n', Rows.Select(row => string.Join(',', row)).Prepend("person,side,rom"));
        if (form != "workbook")
        {
            return _folder.Write("table.csv", form == "plain" ? text : text.Replace(',', ';').Replace('.', ',').ReplaceLineEndings("\r\n"));
        }

        // On a second sheet, under a title, away from the corner, with merged ids and a format that hides the decimals.
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Notes").Cell("A1").Value = "See the next sheet.";
        var sheet = workbook.AddWorksheet("Data");
        sheet.Cell("B1").Value = "Range of motion";
        sheet.Cell("B3").InsertData(Rows.Prepend(["Person", "Side", "ROM"]));
        sheet.Column("D").Style.NumberFormat.Format = "0";
        for (var row = 4; row < 18; row += 2)
        {
            sheet.Range(row, 2, row + 1, 2).Merge();
        }

        workbook.SaveAs(_folder.PathOf("table.xlsx"));
        return _folder.PathOf("table.xlsx");
    }
}
