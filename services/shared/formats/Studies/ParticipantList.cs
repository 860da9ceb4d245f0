using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Studies;

/// <summary>A study's participants, from its own list or from a table.</summary>
internal sealed class ParticipantList
{
    private const string DefaultSite = "local";

    private static readonly string[] IdKeys = ["id", "participant", "participant_id"];
    private static readonly string[] OwnKeys = [.. IdKeys, "site", "affected", "dominant"];

    private readonly Dictionary<string, List<Participant>> _byId = new(StringComparer.OrdinalIgnoreCase);

    public void Add(YamlFields fields) =>
        Add([.. fields.Keys.Select(key => (key, fields.Text(key) ?? ""))], message => fields.Error("id", message));

    public void AddTable(string path)
    {
        var table = TextTable.Read(path, IdKeys);
        foreach (var row in table.Rows)
        {
            Add([.. table.Columns.Select((name, column) => (name, table.Plain(row, column)))], message => table.Error(row, message));
        }
    }

    /// <summary>The participant that a recording names.</summary>
    public Participant Find(YamlFields recording)
    {
        var (id, site) = (recording.RequiredText("participant"), recording.Text("site"));
        var matches = _byId.GetValueOrDefault(id, []).Where(match => site is null || SameSite(match, site)).ToList();
        var nearest = matches.Count == 0 && Spelling.Nearest(id, _byId.Keys) is { } other && other != id ? $" (the nearest is '{other}')" : "";
        return matches switch
        {
            [var only] => only,
            [] => throw recording.Error(
                "participant", $"'{id}'{(site is null ? "" : $" of site '{site}'")} is not under 'participants'{nearest}; add or correct it."),
            _ => throw recording.Error("participant", $"several sites have a participant '{id}'; add 'site' to the recording."),
        };
    }

    private static bool SameSite(Participant participant, string site) => participant.Site.Equals(site, StringComparison.OrdinalIgnoreCase);

    private void Add(List<(string Key, string Value)> cells, Func<string, BadInputException> error)
    {
        cells.RemoveAll(cell => cell.Key == "" || cell.Value == "");
        string? Value(params string[] keys) =>
            keys.Select(key => cells.Find(cell => Spelling.Same(cell.Key, key)).Value).FirstOrDefault(value => value is not null);

        var participant = new Participant
        {
            Id = Value(IdKeys) ?? throw error("this participant has no 'id'; add one."),
            Site = Value("site") ?? DefaultSite,
            Affected = Sides.Parse(Value("affected"), "affected", error),
            Dominant = Sides.Parse(Value("dominant"), "dominant", error),
        };
        foreach (var (key, value) in cells.Where(cell => !OwnKeys.Any(own => Spelling.Same(cell.Key, own))))
        {
            // Any fact is allowed, so a mistyped side would otherwise drop the person from every comparison of arms unnoticed.
            if (Array.Find(["affected", "dominant"], own => Spelling.IsSlipFor(key, own)) is { } meant)
            {
                throw error($"unknown key '{key}'; the nearest valid key is '{meant}'.");
            }

            participant.Facts[Spelling.Fold(key)] = value;
        }

        _byId.TryAdd(participant.Id, []);
        if (_byId[participant.Id].Any(other => SameSite(other, participant.Site)))
        {
            throw error($"participant '{participant.Id}' of site '{participant.Site}' is listed twice; keep one.");
        }

        _byId[participant.Id].Add(participant);
    }
}
