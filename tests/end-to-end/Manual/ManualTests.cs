using System.CommandLine;
using System.Text.RegularExpressions;
using Biomech.Cli;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Manual;

/// <summary>Holds the manual to the code.</summary>
public sealed class ManualTests
{
    private static readonly string[] Pages =
        [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)];

    [Fact]
    public void SettingsReference_IsThatOfTheContracts() => AssertCurrent("docs/settings.md", SettingsReference.Write());

    [Fact]
    public void MeasuresReference_IsThatOfTheVocabulary() => AssertCurrent("docs/measures.md", VocabularyReference.Measures());

    [Fact]
    public void FlagsReference_IsThatOfTheVocabulary() => AssertCurrent("docs/flags.md", VocabularyReference.Flags());

    [Fact]
    public void CommandReference_IsThatOfTheCommandLine() => AssertCurrent(
        "docs/commands.md",
        """
        # Commands
        <!-- Made from the command line's own help: BIOMECH_UPDATE_DOCS=1 tests/run EndToEnd -class '*ManualTests' -->
        Results go to standard output; progress and warnings to standard error. The exit code is 0 when done, 1 when a step failed or a
        server stayed away, 2 for unusable input or a refusal, and 130 when interrupted.

        Commands marked † talk to a gateway. They take `--gateway URL` (else `BIOMECH_GATEWAY`, else `http://127.0.0.1:5081`), the token in
        `--token-file FILE` or `BIOMECH_TOKEN`, and `--allow-plaintext` for `http` to another machine.

        """.ReplaceLineEndings("\n") + string.Concat(CommandLine.Build().Subcommands.Select(command => Describe(command, "biomech"))));

    [Fact]
    public void Commands_InTheManual_AreUnderstood()
    {
        var commands = Pages.SelectMany(File.ReadLines).Select(line => Regex.Match(line, @"^\s*(?:\w+=\S+ )?biomech ([^#]+)"))
            .Where(match => match.Success)
            .Select(match => Regex.Replace(match.Groups[1].Value, "'[^']*'", "quoted").Split('>')[0].TrimEnd(' ', '\\')).ToList();

        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Empty(CommandLine.Build().Parse(command).Errors));
    }

    [Fact]
    public void Links_InTheManual_LeadSomewhere() => Assert.All(
        from page in Pages
        from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]+)")
        select Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value),
        target => Assert.True(Path.Exists(target)));

    private static void AssertCurrent(string page, string text)
    {
        if (Environment.GetEnvironmentVariable("BIOMECH_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(Repository.PathOf(page), text);
        }

        Assert.True(text == Repository.Text(page), $"{page} is out of date; its second line says how to make it again.");
    }

    private static string Describe(System.CommandLine.Command command, string parent)
    {
        if (command.Subcommands.Count > 0)
        {
            return string.Concat(command.Subcommands.Select(own => Describe(own, $"{parent} {command.Name}")));
        }

        static string Name(Option option) =>
            option.ValueType == typeof(bool) ? option.Name : $"{option.Name} {option.HelpName ?? option.Name[2..].ToUpperInvariant()}";
        string[] shared = ["--gateway", "--token-file", "--allow-plaintext"];
        var options = command.Options.Where(option => !shared.Contains(option.Name)).ToList();
        var usage = command.Arguments.Select(argument => argument.Arity.MinimumNumberOfValues == 0 ? $"[{argument.Name}]" : argument.Name)
            .Concat(options.Where(option => option.Required).Select(Name));
        var items = command.Arguments.Select(argument => (argument.Name, argument.Description))
            .Concat(options.Select(option => (Name: Name(option), option.Description))).Where(item => item.Description is not null);
        var remote = options.Count < command.Options.Count ? " †" : "";
        return $"\n## `{string.Join(' ', [parent, command.Name, .. usage])}`{remote}\n{command.Description}\n"
            + string.Concat(items.Select(item => $"- `{item.Name}`: {item.Description}\n"));
    }
}
