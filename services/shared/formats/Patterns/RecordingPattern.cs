using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Patterns;

/// <summary>A recording that a pattern stands for.</summary>
/// <param name="Keys">As they would be written under <c>recordings</c>.</param>
/// <param name="Paths">Its files, relative to the study file.</param>
/// <param name="Faults">The files that it lacks or has twice, by the key that they belong to.</param>
internal sealed record MadeRecording(
    string Id, YamlNode Origin, Dictionary<string, YamlNode> Keys, List<string> Paths, List<(string Key, string Text)> Faults);

/// <summary>One entry of <c>patterns</c>: all the recordings of one layout.</summary>
internal sealed class RecordingPattern
{
    public static readonly string[] OwnKeys = ["names"];
    public static readonly string[] OwnFileKeys = ["optional"];

    // A field with one of these names fills that key unasked.
    private static readonly string[] KeyFields = ["participant", "site", "side", "task"];

    private readonly YamlNode _node;
    private readonly YamlFields _entry;
    private readonly Templates _templates;
    private readonly FieldNames _names;
    private readonly List<FileSlot> _files;
    private readonly FileSlot? _events;
    private readonly List<string> _fileFields;
    private readonly List<string> _recordingFields;

    public RecordingPattern(YamlSource source, YamlNode node, IReadOnlyCollection<string> participantIds)
    {
        _node = node;
        _entry = new YamlFields(source, node, [.. StudyFile.RecordingKeys, .. OwnKeys]);
        _templates = new Templates(source);
        var files = _entry.List("files").Select(file => new YamlFields(source, file, [.. StudyFile.FileKeys, .. OwnFileKeys])).ToList();
        var ofRecording = StudyFile.RecordingKeys.Except(["files", "analysis"]).SelectMany(key => Templates.FieldsIn(_entry.Node(key)));
        var ofFiles = files.SelectMany(file => StudyFile.FileKeys.Except(["path"]).SelectMany(key => Templates.FieldsIn(file.Node(key))));
        _fileFields = [.. ofFiles.Append("sensor").Except(ofRecording).Except(KeyFields)];
        _names = new FieldNames(_entry.Mapping("names"), _fileFields, participantIds);
        _files = files.ConvertAll(file => Slot(file, "path") with { IsOptional = IsOptional(file) });
        _events = _entry.Node("events") is null ? null : Slot(_entry, "events");
        _recordingFields = [.. _files.SelectMany(slot => slot.Pattern.Fields).Except(_fileFields)];
        if (!_files.Exists(IsOfOneRecording))
        {
            throw _entry.Error("files", "list 'files', with at least one path that has all the fields that tell recordings apart.");
        }
    }

    public IEnumerable<FileSlot> Slots => _events is null ? _files : [.. _files, _events];

    /// <summary>To be called once the slots have their files.</summary>
    public List<MadeRecording> Make()
    {
        var recordings = _files.Where(IsOfOneRecording).SelectMany(slot => slot.Found)
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .DistinctBy(file => KeyOf(file.Values, _recordingFields))
            .Select(file => _recordingFields.ToDictionary(field => field, field => file.Values[field]))
            .ToList();
        var sorted = Slots.Select(slot => new SortedFiles(this, slot)).ToList();
        return recordings.ConvertAll(values => Make(values, sorted));
    }

    private static string KeyOf(Dictionary<string, string> values, IEnumerable<string> fields) =>
        string.Join('/', fields.Select(field => values[field])).ToUpperInvariant();

    private static bool IsOptional(YamlFields file) => file.Text("optional")?.ToLowerInvariant() switch
    {
        null or "false" or "no" => false,
        "true" or "yes" => true,
        _ => throw file.Error("optional", "'optional' is true or false."),
    };

    private FileSlot Slot(YamlFields entry, string key) => new(
        entry, entry.RequiredText(key), new PathPattern(entry.RequiredText(key), _names, message => entry.Error(key, message)), _names);

    private bool IsOfOneRecording(FileSlot slot) => !_recordingFields.Except(slot.Pattern.Fields).Any();

    private MadeRecording Make(Dictionary<string, string> values, List<SortedFiles> sorted)
    {
        var keys = Filled(_entry, StudyFile.RecordingKeys.Except(["files", "events"]), values);
        foreach (var field in KeyFields.Where(values.ContainsKey))
        {
            keys.TryAdd(field, _templates.Text(values[field], _node));
        }

        keys.TryAdd("id", _templates.Text(DefaultId(values), _node));
        var made = new MadeRecording(keys["id"].ToString(), _node, keys, [], []);
        var files = new List<YamlNode>();
        foreach (var candidates in sorted)
        {
            var found = candidates.Of(values);
            var isEvents = ReferenceEquals(candidates.Slot, _events);
            var isPose = keys.TryGetValue("task", out var task) && EventsTable.IsCalibration(task.ToString());
            var isNeeded = !candidates.Slot.IsOptional && !(isEvents && isPose);
            made.Paths.AddRange(found.Select(file => file.Path));
            made.Faults.AddRange(candidates.Faults(values, isNeeded).Select(fault => (isEvents ? "events" : "files", fault)));
            if (!isEvents)
            {
                files.AddRange(found.Select(file => FileNode(candidates.Slot, file, values)));
            }
            else if (found is [var table, ..])
            {
                keys["events"] = _templates.Text(table.Path, _entry.Node("events") ?? _node);
            }
        }

        keys["files"] = _templates.List(files, _node);
        return made;
    }

    /// <summary>Only of the fields that the study has asked for, since any other may be a person's name.</summary>
    private string DefaultId(Dictionary<string, string> values)
    {
        var asked = KeyFields.Append("labels").SelectMany(key => Templates.FieldsIn(_entry.Node(key))).Concat(KeyFields).Append("trial");
        return string.Join('-', _recordingFields.Intersect(asked).Select(field => values[field]));
    }

    private YamlNode FileNode(FileSlot slot, FoundFile file, Dictionary<string, string> ofRecording)
    {
        var origin = slot.Entry.Node("path") ?? _node;
        var values = ofRecording.Concat(file.Values).DistinctBy(field => field.Key).ToDictionary();
        var keys = Filled(slot.Entry, StudyFile.FileKeys.Except(["path"]), values);
        keys["path"] = _templates.Text(file.Path, origin);
        if (file.Values.TryGetValue("sensor", out var sensor))
        {
            keys.TryAdd("sensor", _templates.Text(sensor, origin));
        }

        return _templates.Mapping(keys, origin);
    }

    private Dictionary<string, YamlNode> Filled(YamlFields entry, IEnumerable<string> keys, Dictionary<string, string> values)
    {
        var filled = new Dictionary<string, YamlNode>();
        foreach (var key in keys)
        {
            string ValueOf(string field) => values.GetValueOrDefault(field)
                ?? throw entry.Error(key, $"no path here has the field {{{field}}}{Spelling.NearestHint(field, values.Keys)}; correct it.");
            if (entry.Node(key) is { } node)
            {
                filled[key] = key == "analysis" ? node : _templates.Fill(node, ValueOf);
            }
        }

        return filled;
    }

    /// <summary>A slot's files by recording, and which of them a recording should have.</summary>
    private sealed class SortedFiles
    {
        private readonly List<string> _shared;
        private readonly List<string> _own;
        private readonly ILookup<string, FoundFile> _byRecording;

        public SortedFiles(RecordingPattern pattern, FileSlot slot)
        {
            Slot = slot;
            _shared = [.. slot.Pattern.Fields.Intersect(pattern._recordingFields)];
            _own = [.. slot.Pattern.Fields.Intersect(pattern._fileFields)];
            _byRecording = slot.Found.ToLookup(file => KeyOf(file.Values, _shared));
        }

        public FileSlot Slot { get; }

        public List<FoundFile> Of(Dictionary<string, string> values) => [.. _byRecording[KeyOf(values, _shared)]];

        public IEnumerable<string> Faults(Dictionary<string, string> values, bool isNeeded)
        {
            var found = Of(values);
            string Lacks(string? field, string name) =>
                $"it lacks {PathPattern.Fill(Slot.Template, other => other == field ? name : values.GetValueOrDefault(other, "*"))}";
            if (found.Count == 0)
            {
                return isNeeded ? [Lacks(null, "")] : [];
            }

            var lacking = _own.Where(_ => isNeeded).SelectMany(field => Expected(field)
                .Except(found.Select(file => file.Values[field]), StringComparer.OrdinalIgnoreCase).Select(name => Lacks(field, name)));
            var doubles = found.GroupBy(file => KeyOf(file.Values, _own), file => file.Path).Where(paths => paths.Count() > 1);
            return lacking.Concat(doubles.Select(paths => $"{string.Join(" and ", paths)} fit the same place in it"));
        }

        /// <summary>All that <c>names</c> lists, or else those that at least half of the recordings have.</summary>
        private IEnumerable<string> Expected(string field) => Slot.Names.IsClosed(field)
            ? Slot.Names.NamesOf(field)
            : Slot.Found.CountBy(file => file.Values[field], StringComparer.OrdinalIgnoreCase)
                .Where(name => 2 * name.Value >= _byRecording.Count).Select(name => name.Key);
    }
}
