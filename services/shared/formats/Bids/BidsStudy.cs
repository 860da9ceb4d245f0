using System.Globalization;
using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Formats.Studies;
using Biomech.Formats.Text;

namespace Biomech.Formats.Bids;

/// <summary>A BIDS folder as a study. The EMG and motion files of one subject, session, task and run are a recording.</summary>
internal sealed class BidsStudy(string descriptionPath, string? confinedTo, Problems problems)
{
    private sealed record Scan(string Path, BidsName Name, TextTable? Table, TextRow? Row)
    {
        public string? this[string column] =>
            Row is not null && Table?.Plain(Row, Table.Find(column)) is { Length: > 0 } cell ? cell : null;

        public IEnumerable<(string Name, string Value)> Prefixed(string prefix) =>
            from column in Table?.Columns ?? []
            where column.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) && this[column] is not null
            select (column[prefix.Length..], this[column] ?? "");

        public double Number(string text) => Dialect.NumberIn(text) ?? throw Error($"'{text}' is not a number.");

        public BadInputException Error(string message) =>
            Row is not null && Table is not null ? Table.Error(Row, message) : new BadInputException($"{Path}: {message}");
    }

    private readonly string _root = Path.GetDirectoryName(descriptionPath) is { Length: > 0 } folder ? folder : ".";
    private readonly ParticipantList _participants = new(problems);

    private StudyPaths Paths => field ??= new StudyPaths(_root, confinedTo);

    /// <summary>Each id has a numbered column of scans.tsv, since an id may hold any separator.</summary>
    public static string ColumnPrefixOf(RecordingReference reference) => $"{reference.Key}_recording_";

    public StudyDescription Describe() => InputFile.Guard(descriptionPath, () =>
    {
        var name = JsonFields.Parse(TextFile.ReadAll(descriptionPath), descriptionPath).Text("Name");
        if (string.IsNullOrEmpty(name))
        {
            throw new BadInputException($"{descriptionPath}: it has no 'Name'; add the study's.");
        }

        var listed = Path.Combine(_root, "participants.tsv");
        var subjects = (File.Exists(listed) ? problems.Try(() => _participants.AddTable(listed)) : null) ?? [];
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 };
        var groups = Directory.GetDirectories(_root, "sub-*").SelectMany(folder => Directory.GetFiles(folder, "sub-*", search))
            .Where(path => BidsName.Of(path).IsData && (confinedTo is null || OutputPaths.IsInside(confinedTo, path)))
            .Order(StringComparer.Ordinal).GroupBy(path => BidsName.Of(path).Recording).ToList();
        var recordings = new List<RecordingDescription>();
        var rejected = new List<RejectedRecording>();
        foreach (var files in groups)
        {
            try
            {
                var recording = Recording(name, [.. files.Select(ScanOf).OrderBy(scan => scan.Row?.Line ?? int.MaxValue)], subjects);
                if (recordings.Exists(other => other.Facts.Id.Equals(recording.Facts.Id, StringComparison.OrdinalIgnoreCase)))
                {
                    throw new BadInputException($"{files.First()}: the recording id '{recording.Facts.Id}' is used twice in scans.tsv.");
                }

                recordings.Add(recording);
            }
            catch (BadInputException error)
            {
                rejected.Add(new RejectedRecording(files.Key, error.Message));
            }
        }

        if (groups.Count == 0)
        {
            throw new BadInputException($"{_root}: no sub-* folder holds a file that ends in _emg.edf, _emg.bdf or _motion.tsv.");
        }

        return new StudyDescription(name, recordings, rejected);
    });

    private Scan ScanOf(string path)
    {
        var table = Sidecars.Applying(path, "scans.tsv", confinedTo).FirstOrDefault() is { } scans
            ? TextTable.Read(scans, "filename")
            : null;
        var row = table?.Rows.FirstOrDefault(row => row[table.Find("filename")].Split('/', '\\')[^1] == Path.GetFileName(path));
        return new Scan(path, BidsName.Of(path), table, row);
    }

    private RecordingDescription Recording(string study, List<Scan> scans, Dictionary<string, Participant> subjects)
    {
        var first = scans[0];
        var subject = $"sub-{scans[0].Name.Value("sub")}";
        var recording = new Recording
        {
            Study = study,
            Id = first["recording"] ?? first.Name.Recording,
            Participant = subjects.GetValueOrDefault(subject) ?? new Participant { Id = subject, Site = ParticipantList.DefaultSite },
            Side = Sides.Parse(first["side"], "side", first.Error),
            Protocol = first["protocol"] is { } protocol ? Paths.Protocol(protocol, first.Error) : null,
        };
        if (recording.Protocol is null && first.Name.Value("task") is { } task)
        {
            recording.Analysis = new AnalysisSettings { Synchronizer = new SynchronizerSettings { Task = task } };
        }

        if (first.Name.Value("ses") is { } session)
        {
            recording.Labels["session"] = session;
        }

        foreach (var (name, level) in first.Prefixed("label_"))
        {
            recording.Labels[StudyFile.LabelName(name, first.Error)] = level;
        }

        foreach (var (name, force) in first.Prefixed("mvc_"))
        {
            recording.Mvc[StudyFile.TaskName(recording, name)] = first.Number(force);
        }

        foreach (var reference in RecordingReference.All)
        {
            reference.IdsIn(recording).Add(first.Prefixed(ColumnPrefixOf(reference)).Select(cell => cell.Value));
        }

        var files = scans.ConvertAll(scan => new FileDescription(descriptionPath, scan.Path, null, null, null, [])
        {
            Sidecars = Sidecars.Find(scan.Path, confinedTo),
            OffsetS = scan["start_s"] is { } start ? scan.Number(start) : (Acquired(scan) - Acquired(first))?.TotalSeconds ?? 0,
        });
        if (scans.Count > 1 && scans.Exists(scan => scan["start_s"] is null && scan["acq_time"] is null))
        {
            recording.Warnings.Add("Not every file has an acq_time in scans.tsv, so those without are taken to start with the first.");
        }

        // Onsets count from the start of the file that the table belongs to.
        var (events, offsetS) = files
            .Select(file => (Path: Sidecars.Applying(file.Path, "events.tsv", confinedTo).FirstOrDefault(), file.OffsetS))
            .FirstOrDefault(found => found.Path is not null);
        if (events is not null)
        {
            var rows = EventsTable.Read(events, problems, unnamedType: first.Name.Value("task"));
            recording.Events.Add(rows.Select(row => EventsTable.Later(row, offsetS)));
        }

        recording.Warnings.Add(GarbledText.Warnings(recording));
        return new RecordingDescription(descriptionPath, recording, files, HasEventsTable: events is not null);
    }

    private static DateTimeOffset? Acquired(Scan scan) => scan["acq_time"] switch
    {
        null => null,
        var text when DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) => time,
        _ => throw scan.Error("'acq_time' is not a date and time; write it as 1900-01-01T12:00:00.000."),
    };
}
