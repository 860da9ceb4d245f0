using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Bids;
using Biomech.Formats.Export;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Studies;

/// <summary>Reads <c>study.yaml</c> with the tables and protocols that it names. The recordings' own files are not opened.</summary>
internal sealed class StudyFile
{
    public const string FileName = "study.yaml";

    private static readonly string[] StudyKeys = ["name", "participants", "recordings", "protocol", "analysis"];
    private static readonly string[] RecordingKeys = ["id", "participant", "site", "files", "side", "protocol", "events", "labels", "mvc", "analysis"];
    private static readonly string[] FileKeys = ["path", "rate_hz", "sensor", "clock", "signals"];
    private static readonly string[] SignalKeys = ["kind", "from", "name", "unit"];
    private static readonly string[] OutcomeColumns =
        ["participant", "site", "recording", "side", "arm", "task", "repetition", "measure", "target", "value", "unit", "flags"];

    private readonly YamlSource _source;
    private readonly YamlFields _study;
    private readonly ParticipantList _participants = new();
    private readonly Dictionary<string, Protocol> _protocols = [];
    private readonly string? _confinedTo;

    private StudyFile(string path, string? confinedTo)
    {
        _confinedTo = confinedTo;
        _source = new YamlSource(path);
        _study = new YamlFields(_source, _source.Parse(TextFile.ReadAll(path)), StudyKeys);
    }

    /// <param name="path">The file or its folder.</param>
    public static StudyDescription Read(string path) =>
        ReadUsable(path) is var study && study.Rejected is [var first, ..] ? throw new BadInputException(first.Reason) : study;

    /// <summary>Throws only for a fault of the study as a whole, and sets a faulty recording aside with the reason.</summary>
    /// <param name="confinedTo">For a study that came over the network: the folder that every path must stay inside.</param>
    public static StudyDescription ReadUsable(string path, string? confinedTo = null) =>
        new StudyFile(Directory.Exists(path) ? Path.Combine(path, FileName) : path, confinedTo).Describe();

    private StudyDescription Describe()
    {
        var name = _study.RequiredText("name");
        if (_study.Node("participants") is YamlScalarNode)
        {
            _participants.AddTable(PathAt(_study, "participants"));
        }
        else
        {
            foreach (var node in _study.List("participants"))
            {
                _participants.Add(new YamlFields(_source, node, validKeys: null));
            }
        }

        var analysis = Analysis(_study);
        var (recordings, rejected) = (new List<RecordingDescription>(), new List<RejectedRecording>());

        // Ids name folders, and some file systems ignore letter case.
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var node in _study.List("recordings"))
        {
            var id = new YamlFields(_source, node, validKeys: null).Text("id") ?? $"line {node.Start.Line}";
            if (!ids.Add(id))
            {
                throw _source.Error(node, $"the recording id '{id}' is used twice; give each its own.");
            }

            try
            {
                recordings.Add(Recording(new YamlFields(_source, node, RecordingKeys), name, analysis));
            }
            catch (BadInputException error)
            {
                rejected.Add(new RejectedRecording(id, error.Message));
            }
        }

        return ids.Count > 0
            ? new StudyDescription(name, recordings, rejected)
            : throw _study.Error("recordings", "list at least one recording under 'recordings'.");
    }

    private RecordingDescription Recording(YamlFields fields, string study, AnalysisSettings? studyAnalysis)
    {
        var recording = new Recording
        {
            Study = study,
            Id = fields.RequiredText("id"),
            Participant = _participants.Find(fields),
            Side = Sides.Parse(fields.Text("side"), "side", message => fields.Error("side", message)),
            Protocol = Protocol(fields) ?? Protocol(_study),
            StudyAnalysis = studyAnalysis,
            Analysis = Analysis(fields),
            Events = { fields.Node("events") is null ? [] : EventsTable.Read(PathAt(fields, "events")) },
        };
        if (fields.Mapping("labels") is { } labels)
        {
            foreach (var key in labels.Keys)
            {
                recording.Labels[key] = OutcomeColumns.Any(column => Spelling.Same(key, column))
                    ? throw labels.Error(key, $"the outcomes table already has a column '{key}'; give the label another name.")
                    : labels.RequiredText(key);
            }
        }

        if (fields.Mapping("mvc") is { } mvc)
        {
            foreach (var key in mvc.Keys)
            {
                recording.Mvc[recording.Protocol?.Tasks.Keys.FirstOrDefault(task => Spelling.Same(key, task)) ?? key] = mvc.PositiveNumber(key) ?? 0;
            }
        }

        var files = fields.List("files").Select(node => File(node, recording.Side)).ToList();
        return files.Count > 0
            ? new RecordingDescription(fields.Place, recording, files, HasEventsTable: fields.Node("events") is not null)
            : throw fields.Error("files", $"recording '{recording.Id}' has no 'files'; list at least one.");
    }

    private FileDescription File(YamlNode node, Side side)
    {
        var fields = new YamlFields(_source, node, FileKeys);
        var signals = fields.List("signals").Select(signal => Signal(new YamlFields(_source, signal, SignalKeys))).ToList();
        var path = PathAt(fields, "path");
        return new FileDescription(fields.Place, path, fields.PositiveNumber("rate_hz"), fields.Text("sensor"), fields.Text("clock"), signals)
        {
            Sidecars = Sidecars.Find(path, _confinedTo),
            Side = signals.Count == 0 ? side : Side.Unspecified,
        };
    }

    private static SignalDescription Signal(YamlFields fields)
    {
        var kinds = Enum.GetValues<SignalKind>().Skip(1).ToDictionary(kind => Spelling.Fold(SettingNames.Of(kind)));
        var kindText = fields.RequiredText("kind");
        if (!kinds.TryGetValue(Spelling.Fold(kindText), out var kind))
        {
            throw fields.Error("kind", $"unknown kind '{kindText}'; use one of {string.Join(", ", kinds.Keys)}.");
        }

        return fields.Texts("from") is { Count: > 0 } from
            ? new SignalDescription(fields.Place, kind, from, fields.Text("name"), fields.Text("unit"))
            : throw fields.Error("from", "'from' is missing here; name the column or variable.");
    }

    private AnalysisSettings? Analysis(YamlFields fields) =>
        fields.Node("analysis") is { } node ? new MessageBinder(_source).Bind<AnalysisSettings>(node) : null;

    private Protocol? Protocol(YamlFields fields)
    {
        if (fields.Text("protocol") is not { } name)
        {
            return null;
        }

        if (!_protocols.TryGetValue(name, out var protocol))
        {
            var path = Resolve(name);
            _protocols[name] = protocol = Protocols.BuiltIn(name) ?? (System.IO.File.Exists(path)
                ? Protocols.Parse(TextFile.ReadAll(path), path)
                : throw fields.Error("protocol", $"'{name}' is neither a file nor a built-in protocol ({string.Join(", ", Protocols.BuiltInNames)})."));
        }

        return protocol;
    }

    private string PathAt(YamlFields fields, string key) => Resolve(fields.RequiredText(key)) is var path && Path.Exists(path)
        ? path
        : throw fields.Error(key, $"there is no file '{path}'; paths are relative to the study file.");

    // Studies move between Windows and other systems, so either slash separates folders.
    private string Resolve(string path)
    {
        var resolved = Path.Combine(Path.GetDirectoryName(_source.Name) ?? "", path.Replace('\\', '/'));
        return path.Contains('\0') || (_confinedTo is not null && !OutputPaths.IsInside(_confinedTo, resolved))
            ? throw new BadInputException($"{_source.Name}: '{path}' is not a path among the study's own files; put the file beside them.")
            : resolved;
    }
}
