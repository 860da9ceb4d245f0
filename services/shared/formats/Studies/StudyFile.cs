using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Bids;
using Biomech.Formats.Patterns;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Studies;

/// <summary>Reads <c>study.yaml</c> with the tables and protocols that it names. The recordings' own files are not opened.</summary>
public sealed class StudyFile
{
    public const string FileName = "study.yaml";

    public static readonly string[] StudyKeys =
        ["name", "participants", "visits", "recordings", "patterns", "ignore", "protocol", "analysis"];
    public static readonly string[] RecordingKeys =
    [
        "id", "participant", "site", "files", "side", "protocol", "task", "events", "labels", "mvc", "analysis",
        .. RecordingReference.All.Select(reference => reference.Key),
    ];
    public static readonly string[] FileKeys = ["path", "rate_hz", "sensor", "clock", "frame", "quaternions", "signals", "events"];
    public static readonly string[] SignalKeys = ["kind", "from", "name", "unit"];

    private static readonly string[] OutcomeColumns =
        ["participant", "site", "recording", "side", "arm", "task", "repetition", "measure", "target", "value", "unit", "flags"];

    private readonly YamlSource _source;
    private readonly YamlFields _study;
    private readonly StudyPaths _paths;
    private readonly Problems _problems;
    private readonly ParticipantList _participants;

    private StudyFile(string path, string? confinedTo, Problems problems)
    {
        _problems = problems;
        _participants = new ParticipantList(problems);
        _paths = new StudyPaths(Path.GetDirectoryName(path) ?? "", confinedTo);
        _source = new YamlSource(path) { Problems = problems };
        _study = new YamlFields(_source, _source.Parse(TextFile.ReadAll(path)), StudyKeys);
    }

    /// <param name="path">The file or its folder, or a BIDS folder.</param>
    public static StudyDescription Read(string path)
    {
        var study = ReadPart(path);
        if (study.UnlistedIds is [var first, ..])
        {
            throw new BadInputException(first);
        }

        return study;
    }

    /// <summary>As <see cref="Read"/>, for a part of a study, whose recordings may name ones that are uploaded at another time.</summary>
    public static StudyDescription ReadPart(string path)
    {
        var study = ReadUsable(path);
        if (study.Rejected is [var first, ..])
        {
            throw new BadInputException(first.Reason);
        }

        return study.Recordings.Count > 0 ? study : throw NothingFound(path, study);
    }

    /// <summary>Throws only for a fault of the study as a whole, and sets a faulty recording aside with the reason.</summary>
    /// <param name="confinedTo">For a study that came over the network: the folder that every path must stay inside.</param>
    /// <param name="problems">Given one that gathers, as much is described as can be, for checking only.</param>
    public static StudyDescription ReadUsable(string path, string? confinedTo = null, Problems? problems = null)
    {
        if (Directory.Exists(path))
        {
            path = Find(Directory.GetFiles(path)).FirstOrDefault()
                ?? throw new BadInputException($"{path}: it has no {FileName} and is no BIDS folder; 'biomech init' drafts one.");
        }

        problems ??= Problems.StopAtFirst;
        var study = IsNamed(path, Sidecars.DescriptionFile)
            ? new BidsStudy(path, confinedTo, problems).Describe()
            : new StudyFile(path, confinedTo, problems).Describe();
        return ReferenceCheck.Apply(study, problems);
    }

    /// <summary>The files among these that each describe a study: those named study.yaml, else the outermost BIDS descriptions.</summary>
    public static List<string> Find(IReadOnlyCollection<string> paths)
    {
        var own = paths.Where(path => IsNamed(path, FileName)).ToList();
        var descriptions = paths.Where(path => IsNamed(path, Sidecars.DescriptionFile)).ToList();
        bool IsCovered(string path, string by) => path != by && Export.OutputPaths.IsInside(new FileInfo(by).DirectoryName ?? "", path);
        var bids = descriptions.Where(path => !own.Concat(descriptions).Any(other => IsCovered(path, other)));
        return [.. own.Concat(bids).Order(StringComparer.Ordinal)];
    }

    /// <summary>Refuses a label that would repeat a column of the outcomes.</summary>
    public static string LabelName(string name, Func<string, BadInputException> error) =>
        OutcomeColumns.Any(column => Spelling.Same(name, column))
            ? throw error($"the outcomes table already has a column '{name}'; give the label another name.")
            : Spelling.Fold(name);

    public static string TaskName(Recording recording, string typed) =>
        recording.Protocol?.Tasks.Keys.FirstOrDefault(task => Spelling.Same(typed, task)) ?? typed;

    /// <summary>No fault to an agent, which waits for the first visit.</summary>
    internal static BadInputException NothingFound(string path, StudyDescription study) =>
        new($"{path}: its patterns find no complete recording; {study.Omissions.FirstOrDefault() ?? "there are no files to match."}");

    private static bool IsNamed(string path, string name) => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase);

    private StudyDescription Describe()
    {
        var name = _problems.Try(() => _study.RequiredText("name")) ?? "";
        if (_study.Node("participants") is YamlScalarNode)
        {
            _participants.IsIncomplete = _problems.Try(() => _participants.AddTable(PathAt(_study, "participants"))) is null;
        }
        else
        {
            _problems.TryEach(_study.List("participants"), node => _participants.Add(new YamlFields(_source, node, validKeys: null)));
        }

        var analysis = _problems.Try(() => Analysis(_study));
        var recordings = new List<RecordingDescription>();
        var rejected = new List<RejectedRecording>();

        // Ids name folders, and some file systems ignore letter case.
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var patterns = new PatternExpansion(_source, _study, _paths);
        var hasPatterns = _study.Node("patterns") is not null;
        _participants.AdmitsAnyone = hasPatterns && _study.Node("participants") is null;
        foreach (var node in patterns.Recordings(_participants.Ids))
        {
            var id = _problems.Try(() => new YamlFields(_source, node, validKeys: null).Text("id")) ?? $"line {_source.StartOf(node).Line}";
            if (!ids.Add(id))
            {
                _problems.Report(_source.Error(node, $"the recording id '{id}' is used twice; give each its own."));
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

        if (ids.Count == 0 && !hasPatterns)
        {
            throw _study.Error("recordings", "list at least one recording under 'recordings'.");
        }

        Respelling.Unify(recordings.ConvertAll(recording => recording.Facts));
        AddVisits(recordings.ConvertAll(recording => recording.Facts));
        return new StudyDescription(name, recordings, rejected) { Incomplete = patterns.Incomplete, UnmatchedFiles = patterns.Unmatched };
    }

    private void AddVisits(List<Recording> recordings)
    {
        var visits = new VisitList(_participants, recordings, _problems);
        if (_study.Node("visits") is YamlScalarNode)
        {
            _problems.Try(() => visits.AddTable(PathAt(_study, "visits")));
        }
        else
        {
            foreach (var node in _study.List("visits"))
            {
                _problems.Try(() => visits.Add(new YamlFields(_source, node, validKeys: null)));
            }
        }

        Respelling.UnifyVisits(recordings);
    }

    private RecordingDescription Recording(YamlFields fields, string study, AnalysisSettings? studyAnalysis)
    {
        var recording = new Recording
        {
            Study = study,
            Id = _problems.Try(() => fields.RequiredText("id")) ?? "",
            Participant = _problems.Try(() => _participants.Find(fields)) ?? new Participant(),
            Side = _problems.Try(() => Sides.Parse(fields.Text("side"), "side", message => fields.Error("side", message))),
            Protocol = _problems.Try(() => Protocol(fields) ?? Protocol(_study)),
            StudyAnalysis = studyAnalysis,
            Analysis = _problems.Try(() => Analysis(fields)),
        };
        var hasEvents = fields.Node("events") is not null;
        if (hasEvents)
        {
            _problems.Try(() => recording.Events.Add(EventsTable.Read(PathAt(fields, "events"), _problems)));
        }

        if (_problems.Try(() => fields.Mapping("labels")) is { } labels)
        {
            _problems.TryEach(labels.Keys, key =>
            {
                var name = LabelName(key, message => labels.Error(key, message));
                return recording.Labels[name] = labels.RequiredText(key);
            });
        }

        if (_problems.Try(() => fields.Mapping("mvc")) is { } mvc)
        {
            _problems.TryEach(mvc.Keys, key => recording.Mvc[TaskName(recording, key)] = mvc.PositiveNumber(key) ?? 0);
        }

        foreach (var reference in RecordingReference.All)
        {
            _problems.Try(() => reference.IdsIn(recording).Add(fields.Texts(reference.Key).Where(id => id != "")));
        }

        recording.Warnings.Add(GarbledText.Warnings(recording));
        var files = _problems.TryEach(fields.List("files"), node => File(node, recording.Side));
        if (fields.List("files").Count == 0)
        {
            throw fields.Error("files", $"recording '{recording.Id}' has no 'files'; list at least one.");
        }

        if (hasEvents && files.Exists(file => file?.Events is not null))
        {
            throw fields.Error("events", "the events come from both a table and a file's signals; keep one of the two.");
        }

        var task = _problems.Try(() => fields.Text("task"));
        if (task is not null)
        {
            recording.Analysis ??= new AnalysisSettings();
            recording.Analysis.Synchronizer ??= new SynchronizerSettings();
            recording.Analysis.Synchronizer.Task = TaskName(recording, task);
        }

        return new RecordingDescription(fields.Place, recording, [.. files.OfType<FileDescription>()], hasEvents)
        {
            CalibrationTask = task is not null && EventsTable.IsCalibration(task) ? task : null,
            ReferencePlaces = RecordingReference.All.ToDictionary(reference => reference, reference => fields.PlaceOf(reference.Key)),
        };
    }

    /// <summary>Null when the faults that were gathered leave nothing to read from it.</summary>
    private FileDescription? File(YamlNode node, Side side)
    {
        var fields = new YamlFields(_source, node, FileKeys);
        var signals = _problems.TryEach(fields.List("signals"), signal => Signal(new YamlFields(_source, signal, SignalKeys)));
        var rateHz = _problems.Try(() => fields.PositiveNumber("rate_hz"));
        var path = PathAt(fields, "path");
        var sensors = fields.Node("sensor") is YamlMappingNode ? fields.Mapping("sensor") : null;
        var sensor = sensors is null ? fields.Text("sensor") : null;
        return signals.Count == 0 && fields.List("signals").Count > 0
            ? null
            : new FileDescription(fields.Place, path, rateHz, sensor, fields.Text("clock"), signals)
            {
                Sensors = sensors?.Keys.ToDictionary(name => name, sensors.RequiredText),
                Events = fields.Node("events") is { } rule ? EventRule.Read(new YamlFields(_source, rule, EventRule.Keys)) : null,
                Sidecars = Sidecars.Find(path, _paths.ConfinedTo),
                Side = signals.Count == 0 ? side : Side.Unspecified,
                Frame = _problems.Try(() => Frames.Parse(fields.Text("frame"), message => fields.Error("frame", message))),
                HasInverseQuaternions = _problems.Try(() => AreQuaternionsInverse(fields)),
            };
    }

    private static bool AreQuaternionsInverse(YamlFields fields) => Spelling.Fold(fields.Text("quaternions") ?? "") switch
    {
        "" or "sensor_to_earth" => false,
        "earth_to_sensor" or "inverse" => true,
        _ => throw fields.Error("quaternions", "'quaternions' is sensor-to-earth, which is the default, or earth-to-sensor."),
    };

    private static SignalDescription Signal(YamlFields fields)
    {
        var kinds = Enum.GetValues<SignalKind>().Skip(1).ToDictionary(kind => Spelling.Fold(SettingNames.Of(kind)));
        var kindText = fields.RequiredText("kind");
        if (!kinds.TryGetValue(Spelling.Fold(kindText), out var kind))
        {
            throw fields.Error("kind", $"unknown kind '{kindText}'; use one of {string.Join(", ", kinds.Keys)}.");
        }

        if (fields.Texts("from") is { Count: > 0 } from)
        {
            return new SignalDescription(fields.Place, kind, from, fields.Text("name"), fields.Text("unit"));
        }

        throw fields.Error("from", "'from' is missing here; name the column or variable.");
    }

    private AnalysisSettings? Analysis(YamlFields fields)
    {
        if (fields.Node("analysis") is not { } node)
        {
            return null;
        }

        // Settings travel without the study's files, so a table of norms is read into them.
        var statistics = (node as YamlMappingNode)?.Children.FirstOrDefault(entry => Spelling.Same($"{entry.Key}", "statistics")).Value;
        var norms = (statistics as YamlMappingNode)?.Children.FirstOrDefault(entry => Spelling.Same($"{entry.Key}", "norms"));
        if (statistics is not YamlMappingNode section || norms is not { Value: YamlScalarNode path } || YamlSource.IsEmpty(path))
        {
            return new MessageBinder(_source).Bind<AnalysisSettings>(node);
        }

        section.Children.Remove(norms.Value.Key);
        var settings = new MessageBinder(_source).Bind<AnalysisSettings>(node);
        section.Children.Add(norms.Value);
        settings.Statistics.Norms.Add(NormsTable.Read(_paths.Existing($"{path}", message => _source.Error(path, message))));
        return settings;
    }

    private Protocol? Protocol(YamlFields fields) =>
        fields.Text("protocol") is { } name ? _paths.Protocol(name, message => fields.Error("protocol", message)) : null;

    private string PathAt(YamlFields fields, string key) =>
        _paths.Existing(fields.RequiredText(key), message => fields.Error(key, message));
}
