using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Studies;

/// <summary>A study's participants, from its own list or from a table.</summary>
public sealed partial class ParticipantList(Problems problems)
{
    public const string DefaultSite = "local";

    private const int FullFuglMeyer = 66;

    public static readonly string[] IdKeys = ["id", "participant", "participant_id"];

    /// <summary>Taken for the id only where none of <see cref="IdKeys"/> is given.</summary>
    internal static readonly string[] OtherIdKeys = ["subject_id", "subjectid", "subject", "participantid", "patient_id", "study_id"];

    public static readonly string[] OwnKeys = [.. IdKeys, "site", "affected", "dominant", "affected_side", "dominant_side"];

    // Facts are stored and reported, so a table's identifying columns must stay at the site.
    public static readonly string[] IdentityKeys =
    [
        "name", "fullname", "firstname", "lastname", "surname", "givenname", "familyname", "patientname", "initials", "dob", "birthdate",
        "dateofbirth", "birthday", "address", "postcode", "email", "phone", "mrn",
    ];

    private readonly Dictionary<string, string> _sites = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<Participant>> _byId = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The table could not be read, which has been reported, so nobody can be missed in it.</summary>
    public bool IsIncomplete { get; set; }

    internal IReadOnlyCollection<string> Ids => _byId.Keys;

    /// <summary>The study lists nobody, so whoever its patterns find takes part.</summary>
    internal bool AdmitsAnyone { get; set; }

    /// <summary>Whoever has no affected side counts as healthy, which a fact such as <c>paretic_arm</c> may contradict.</summary>
    public static IEnumerable<string> Doubts(Participant person) => person.Facts
        .Where(_ => person.Affected == Side.Unspecified && !person.Facts.ContainsKey("cohort"))
        .Where(fact => fact.Key == "fma_ue"
            ? Dialect.NumberIn(fact.Value) < FullFuglMeyer
            : SideOfStroke().IsMatch(fact.Key) && fact.Value.ToLowerInvariant() is "left" or "right" or "l" or "r")
        .OrderBy(fact => fact.Key, StringComparer.Ordinal).Take(1)
        .Select(fact => $"{fact.Key} is {fact.Value}, but without 'affected: left' or 'right' they count as healthy, "
            + "and their arms are not compared");

    public Participant Add(YamlFields fields) =>
        Add([.. fields.Keys.Select(key => (key, fields.Text(key) ?? ""))], message => fields.Error("id", message));

    /// <summary>Returns the participants by their BIDS label, where the table has one.</summary>
    public Dictionary<string, Participant> AddTable(string path)
    {
        var table = ReadTable(path);
        var byLabel = new Dictionary<string, Participant>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in table.Rows)
        {
            problems.Try(() =>
            {
                var cells = table.Columns.Select((name, column) => (name, table.Plain(row, column))).ToList();
                byLabel[row[table.Find("participant_id")]] = Add(cells, message => table.Error(row, message));
            });
        }

        return byLabel;
    }

    internal static TextTable ReadTable(string path) =>
        new Problems().Try(() => TextTable.Read(path, IdKeys)) ?? TextTable.Read(path, [.. IdKeys, .. OtherIdKeys]);

    /// <summary>The participant that a recording names.</summary>
    public Participant Find(YamlFields recording)
    {
        var id = recording.RequiredText("participant");
        var site = recording.Text("site");
        var matches = _byId.GetValueOrDefault(id, []).Where(match => site is null || SameSite(match, site)).ToList();
        BadInputException NotListed()
        {
            var ofSite = site is null ? "" : $" of site '{site}'";
            var nearest = Spelling.NearestHint(id, _byId.Keys);
            var garbling = string.Concat(GarbledText.Warnings(_byId.Keys).Select(warning => $" {warning}"));
            return recording.Error("participant", $"'{id}'{ofSite} is not under 'participants'{nearest}; add or correct it.{garbling}");
        }

        return matches switch
        {
            [var only] => only,
            [] when AdmitsAnyone => Add([("id", id), ("site", site ?? "")], message => recording.Error("participant", message)),
            [] when IsIncomplete => new Participant(),
            [] => throw NotListed(),
            _ => throw recording.Error("participant", $"several sites have a participant '{id}'; add 'site' to the recording."),
        };
    }

    /// <summary>The participant that a visit names. Null for one who may yet take part, or whose table could not be read.</summary>
    internal Participant? Find(string id, string? site, Func<string, BadInputException> error) =>
        _byId.GetValueOrDefault(id, []).FindAll(match => site is null || SameSite(match, site)) switch
        {
            [var only] => only,
            [] when AdmitsAnyone || IsIncomplete => null,
            [] => throw error($"'{id}' is not under 'participants'{Spelling.NearestHint(id, _byId.Keys)}; add or correct it, or its site."),
            _ => throw error($"several sites have a participant '{id}'; add 'site' to the visit."),
        };

    /// <summary>Whether a table's column is unnamed, identifies someone, or is one that only a participant has.</summary>
    internal static bool IsNoFact(string key) => key == "" || OwnKeys.Contains(key) || IdentityKeys.Contains(key.Replace("_", ""));

    private static bool SameSite(Participant participant, string site) =>
        participant.Site.Equals(site, StringComparison.OrdinalIgnoreCase);

    private Participant Add(List<(string Key, string Value)> cells, Func<string, BadInputException> error)
    {
        int PlaceOf(string key) => cells.FindIndex(cell => Spelling.Same(cell.Key, key));
        if (IdKeys.All(key => PlaceOf(key) < 0) && OtherIdKeys.Select(PlaceOf).FirstOrDefault(place => place >= 0, -1) is >= 0 and var idAt)
        {
            cells[idAt] = ("id", cells[idAt].Value);
        }

        cells.RemoveAll(cell => cell.Key == "" || cell.Value == "" || IdentityKeys.Contains(Spelling.Fold(cell.Key).Replace("_", "")));
        string? Value(params string[] keys) =>
            keys.Select(key => cells.Find(cell => Spelling.Same(cell.Key, key)).Value).FirstOrDefault(value => value is not null);

        // A site keeps its first spelling, or a change of letter case would make it two.
        var site = Value("site") ?? DefaultSite;
        _sites.TryAdd(site, site);
        var participant = new Participant
        {
            Id = Value(IdKeys) ?? throw error("this participant has no 'id'; add one."),
            Site = _sites[site],
            Affected = problems.Try(() => Sides.Parse(Value("affected", "affected_side"), "affected", error)),
            Dominant = problems.Try(() => Sides.Parse(Value("dominant", "dominant_side"), "dominant", error)),
        };
        foreach (var (key, value) in cells.Where(cell => !OwnKeys.Any(own => Spelling.Same(cell.Key, own))))
        {
            // Any fact is allowed, so a mistyped side would otherwise drop the person from every comparison of arms unnoticed.
            if (Array.Find(["affected", "dominant"], own => Spelling.IsSlipFor(key, own)) is { } meant)
            {
                problems.Report(error($"unknown key '{key}'; the nearest valid key is '{meant}'."));
            }

            if (participant.Facts.TryGetValue(Spelling.Fold(key), out var first) && first != value && Dialect.NumberIn(value) is not null)
            {
                problems.Report(error($"'{key}' is given twice, as {first} and {value}; give each column a name of its own."));
            }

            participant.Facts[Spelling.Fold(key)] = value;
        }

        _byId.TryAdd(participant.Id, []);
        if (_byId[participant.Id].Any(other => SameSite(other, participant.Site)))
        {
            throw error($"participant '{participant.Id}' of site '{participant.Site}' is listed twice; keep one.");
        }

        _byId[participant.Id].Add(participant);
        return participant;
    }

    [GeneratedRegex("affected|pare[st]i|plegi|impaired|lesion|hemisphere|stroke")]
    private static partial Regex SideOfStroke();
}
