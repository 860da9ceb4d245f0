using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Report.Documents;
using Biomech.Report.Methods;
using Biomech.Testing;

namespace Biomech.Report.Tests;

public sealed class MethodsTests
{
    private const string Step = "emg-processing.array";

    private readonly MethodsText _methods = new();

    private List<Block> Blocks => [.. _methods.ToSection(withDepartures: true).Single().Blocks.Skip(1)];

    [Fact]
    public void Statements_ThatDifferOnlyInANumber_BecomeOneWithItsRange()
    {
        foreach (var used in new[] { 20, 9, 18 })
        {
            Add($"Of 20 channels, {used} were used in target-1. All were filtered at 0.5 Hz.");
        }

        Assert.Equal(
            [new Paragraph("Of 20 channels, 9 to 20 were used in target-1. All were filtered at 0.5 Hz "
                + "(each recording's page has its own values).")],
            Blocks);
    }

    [Fact]
    public void Statements_OfSomeRecordings_SayOfHowManyAndStayApart()
    {
        Add("All were filtered.", "Repetition 2 was excluded.", "Repetition 3 was excluded.");
        Add("All were filtered.");

        Assert.Equal(
            [new Paragraph("All were filtered. Repetition 2 was excluded (in 1 of 2 recordings). "
                + "Repetition 3 was excluded (in 1 of 2 recordings).")],
            Blocks);
    }

    [Fact]
    public void Protocols_EachGetTheirOwnTextAndDepartures()
    {
        _methods.Add([(Step, "Filtered at 30 Hz.")], new Recording { Protocol = new() { Name = "rozevink" } });
        _methods.Add([(Step, "Filtered at 50 Hz.")], new Recording { Protocol = new() { Name = "own" } });

        var sections = Blocks.Cast<Section>().ToDictionary(section => section.Title, section => section.Blocks.Single());

        Assert.Equal(new Paragraph("Filtered at 30 Hz."), sections["Protocol rozevink"]);
        Assert.Equal(new Paragraph("Filtered at 50 Hz."), sections["Protocol own"]);
        Assert.Contains("asymptotic", Assert.Single(((BulletList)sections["Where we depart from the papers"]).Items));
        Assert.StartsWith("Rozevink SG", Assert.Single(((BulletList)sections["References"]).Items));
    }

    [Theory]
    [InlineData("a smoother (after Laidig and Seel 2023)", "Laidig D, Seel T (2023)")]
    [InlineData("constraints (Laidig et al. 2017)", "Laidig D, Schauer T")]
    [InlineData("Quartiles are Hyndman and Fan's (1996) type 6.", "Hyndman")]
    [InlineData("as in the thesis (Urra).", "Urra")]
    public void References_AreThoseCited(string text, string reference) =>
        Assert.StartsWith(reference, Assert.Single(References.CitedIn(text)));

    [Fact]
    public void EveryWorkThatAStepCites_HasAReference()
    {
        var citations = (
            from path in Directory.GetFiles(Repository.PathOf("services"), "*.cs", SearchOption.AllDirectories)
            from line in File.ReadLines(path)
            where line.Contains('"') && !line.Contains("//", StringComparison.Ordinal)
            from citation in Regex.Matches(line, @"\p{Lu}\p{L}+(, \p{Lu}\p{L}+)*( and \p{Lu}\p{L}+| et al\.)?('s)? \(?(19|20)\d\d[);,]")
            select citation.Value).ToList();

        Assert.Contains("Holm (1979)", citations);
        Assert.All(citations, citation => Assert.NotEmpty(References.CitedIn(citation)));
    }

    private void Add(params string[] statements) => _methods.Add(statements.Select(text => (Step, text)), new Recording());
}
