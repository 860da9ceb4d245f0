using System.CommandLine;
using Biomech.AcquisitionAgent;
using Biomech.Cli.Commands;
using Biomech.Cli.Terminal;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;

namespace Biomech.Cli.Remote;

internal sealed class StudyCommand : ICommand
{
    public Command Create() => new("study", "Hold a study's protocol, settings, planned tests and sites at the gateway, for all sites.")
    {
        Set(),
        Show(),
        History(),
        Opening("open", "Let sites upload to a study again.", isClosed: false),
        Opening("close", "Refuse new and changed recordings.", isClosed: true),
    };

    private static Argument<string> Name() => new("STUDY") { Description = "The study's name." };

    private static Option<string> Note() => new("--note") { Description = "Why, for the history." };

    private static GatewayCommand Set()
    {
        var file = new Argument<string>("FILE") { Description = "The definition. A study.yaml will do; its recordings are not read." };
        var note = Note();
        return new GatewayCommand("set", "Store a new version of the definition, and analyse the study by it.") { file, note }
            .Does((gateway, parsed, cancellation) =>
            {
                var definition = DefinitionFile.Read(parsed.GetRequiredValue(file));
                return DefineAsync(gateway, new() { Definition = definition, Note = parsed.GetValue(note) ?? "" }, parsed, cancellation);
            });
    }

    private static GatewayCommand Show()
    {
        var study = Name();
        var number = new Option<int?>("--number") { Description = "An earlier version's. By default, the one in force.", HelpName = "N" };
        return new GatewayCommand("show", "Print the definition, as 'set' reads it.") { study, number }
            .Does(async (gateway, parsed, cancellation) =>
            {
                var versions = await VersionsAsync(gateway, parsed.GetRequiredValue(study), cancellation);
                var wanted = parsed.GetValue(number) ?? versions[0].Number;
                var version = versions.FirstOrDefault(version => version.Number == wanted)
                    ?? throw new BadInputException($"--number must be from 1 to {versions[0].Number}.");
                parsed.Output.Write(DefinitionFile.TextOf(version.Definition));
                return ExitCodes.Done;
            });
    }

    private static GatewayCommand History()
    {
        var study = Name();
        return new GatewayCommand("history", "List who changed the definition, when and why.") { study }
            .Does(async (gateway, parsed, cancellation) =>
            {
                Printing.Table(
                    parsed.Output,
                    ["version", "when", "who", "uploads", "why"],
                    from version in await VersionsAsync(gateway, parsed.GetRequiredValue(study), cancellation)
                    let uploads = version.Definition.IsClosed ? "closed" : "open"
                    select new object?[] { version.Number, Printing.When(version.MadeAt), version.Author, uploads, version.Note });
                return ExitCodes.Done;
            });
    }

    private static GatewayCommand Opening(string name, string description, bool isClosed)
    {
        var study = Name();
        var note = Note();
        return new GatewayCommand(name, description) { study, note }.Does(async (gateway, parsed, cancellation) =>
        {
            var newest = (await VersionsAsync(gateway, parsed.GetRequiredValue(study), cancellation))[0];
            var request = new DefineStudyRequest
            {
                Definition = new StudyDefinition(newest.Definition) { IsClosed = isClosed },
                Note = parsed.GetValue(note) ?? "",
                BasedOn = newest.Number,
            };
            return await DefineAsync(gateway, request, parsed, cancellation);
        });
    }

    private static async Task<int> DefineAsync(
        GatewayConnection gateway, DefineStudyRequest request, ParseResult parsed, CancellationToken cancellation)
    {
        var defined = await gateway.Studies.DefineStudyAsync(request, cancellationToken: cancellation);
        Printing.Warnings(parsed.Messages, defined.Warnings);
        Printing.Lines(parsed.Output, $"{request.Definition.Study}: version {defined.Version.Number} is in force.");
        return ExitCodes.Done;
    }

    /// <summary>Newest first, and at least one.</summary>
    private static async Task<IReadOnlyList<DefinitionVersion>> VersionsAsync(
        GatewayConnection gateway, string study, CancellationToken cancellation)
    {
        var versions = (await gateway.Studies.ListDefinitionsAsync(new() { Study = study }, cancellationToken: cancellation)).Versions;
        return versions.Count > 0
            ? versions
            : throw new BadInputException($"Study '{study}' has no definition; give it one with 'biomech study set'.");
    }
}
