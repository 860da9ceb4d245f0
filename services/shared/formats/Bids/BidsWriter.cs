using System.Globalization;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Bids;

/// <summary>Writes a study as a BIDS folder that <see cref="BidsStudy"/> reads back, with its results as a derivative.</summary>
internal sealed class BidsWriter(string root, string study)
{
    private const string Version = "1.11.0";
    private const int LongestLabel = 40;

    // The day of a recording may identify a person, and is not kept.
    private static readonly DateTime NoDate = new(1900, 1, 2);

    private readonly OrderedDictionary<(string Site, string Id), (string Label, Participant Participant)> _subjects = [];
    private readonly Dictionary<string, List<Dictionary<string, object?>>> _scans = [];
    private readonly Dictionary<string, string> _protocolPaths = [];
    private readonly Dictionary<string, int> _runs = [];

    private string Derivative => Path.Combine(root, "derivatives", "biomech");

    /// <param name="overrides">The settings that its run put above the recording's own.</param>
    /// <param name="recorded">Its signals on the first clock.</param>
    /// <param name="series">What was computed from them.</param>
    public void Add(
        Recording recording, AnalysisSettings? overrides, IReadOnlyList<LoadedSignal> recorded, IEnumerable<LoadedSignal> series)
    {
        var subject = SubjectOf(recording.Participant);
        var task = Label(recording.Protocol?.Name ?? "", "recording");
        var run = _runs.GetValueOrDefault($"{subject}_{task}") + 1;
        _runs[$"{subject}_{task}"] = run;
        string Motion(string folder, string system) =>
            Path.Combine(folder, subject, "motion", $"{subject}_task-{task}_tracksys-{system}_run-{run}");
        string Emg(string folder, string part) => Path.Combine(folder, subject, "emg", $"{subject}_task-{task}_run-{run}{part}");

        // Sync and counter signals of several files may share a name, and each counter belongs to its own file.
        var keepsFilesApart = recorded.Any(loaded => loaded.Signal.Kind is SignalKind.Sync or SignalKind.Counter);
        var files = recorded.GroupBy(loaded => (
            IsEmg: loaded.Signal.Kind is SignalKind.Emg or SignalKind.EmgArray,
            loaded.Grid,
            File: keepsFilesApart ? loaded.Signal.FileIndex : 0)).ToList();
        var originS = recorded.Min(loaded => loaded.Signal.StartS);
        string WriteData(string stem, bool isEmg, List<LoadedSignal> signals) =>
            isEmg ? BidsDataFiles.WriteEmg(stem, task, signals) : BidsDataFiles.WriteMotion(stem, task, signals);
        foreach (var file in files)
        {
            var alike = files.FindAll(other => other.Key.IsEmg == file.Key.IsEmg);
            var number = alike.IndexOf(file) + 1;
            var part = alike.Count > 1 ? $"_recording-{number}" : "";
            var stem = file.Key.IsEmg ? Emg(root, part) : Motion(root, $"system{number}");
            var path = WriteData(stem, file.Key.IsEmg, [.. file]);
            WriteEvents($"{stem}_events.tsv", recording, file.Key.Grid.StartS);
            var relative = Path.GetRelativePath(Path.Combine(root, subject), path);
            _scans[subject].Add(Scan(recording, overrides, relative, file.Key.Grid.StartS, originS));
        }

        foreach (var derived in series)
        {
            var (kind, width) = derived.Signal.Name switch
            {
                "angles" => (SignalKind.Angle, 1),
                "orientations" => (SignalKind.Orientation, 4),
                "envelopes" => (SignalKind.Emg, 1),
                _ => (SignalKind.Unspecified, 0),
            };
            if (width > 0)
            {
                var stem = kind == SignalKind.Emg ? Emg(Derivative, "_desc-envelopes") : Motion(Derivative, derived.Signal.Name);
                WriteData(stem, kind == SignalKind.Emg, [.. derived.Split(kind, width)]);
                WriteEvents($"{stem}_events.tsv", recording, derived.Signal.StartS);
            }
        }
    }

    /// <summary>Writes what covers all recordings.</summary>
    public void Complete(IEnumerable<Table> results)
    {
        var generatedBy = new[] { new { Name = "Biomech Services", Version = typeof(BidsWriter).Assembly.GetName().Version?.ToString(3) } };
        foreach (var (folder, type) in new[] { (root, "raw"), (Derivative, "derivative") })
        {
            BidsDataFiles.WriteJson(
                Path.Combine(folder, Sidecars.DescriptionFile),
                new { Name = study, BIDSVersion = Version, DatasetType = type, GeneratedBy = generatedBy });
        }

        BidsDataFiles.WriteTable(Path.Combine(root, "participants.tsv"), TableOf(_subjects.Values.Select(subject => Row(
            [
                ("participant_id", subject.Label), ("id", subject.Participant.Id), ("site", subject.Participant.Site),
                ("affected", NameOf(subject.Participant.Affected)), ("dominant", NameOf(subject.Participant.Dominant)),
            ],
            ("", subject.Participant.Facts)))));
        foreach (var (subject, scans) in _scans)
        {
            BidsDataFiles.WriteTable(Path.Combine(root, subject, $"{subject}_scans.tsv"), TableOf(scans));
        }

        foreach (var table in results)
        {
            BidsDataFiles.WriteTable(Path.Combine(Derivative, $"{OutputPaths.Escape(table.Name)}.tsv"), table);
        }

        File.WriteAllText(Path.Combine(Derivative, ".bidsignore"), "/*.tsv\n");
        File.WriteAllText(
            Path.Combine(root, "README"),
            "Recordings exported by Biomech Services, with their results in derivatives/biomech.\n" +
            "Each scans.tsv ties the files to the study's own recordings, whose settings are in code/.\n" +
            "The dates are not those of the recordings; only the differences within one recording have a meaning.\n");
    }

    private static string Label(string text, string otherwise) =>
        string.Concat(text.Where(char.IsAsciiLetterOrDigit).Take(LongestLabel)) is { Length: > 0 } label ? label : otherwise;

    private static string? NameOf(Side side) => side == Side.Unspecified ? null : SettingNames.Of(side);

    private static Dictionary<string, object?> Row(
        (string Column, object? Value)[] first, params (string Prefix, IEnumerable<KeyValuePair<string, string>> Cells)[] further) =>
        first.Concat(further.SelectMany(more => more.Cells.Select(cell => (more.Prefix + cell.Key, (object?)cell.Value))))
            .DistinctBy(cell => cell.Item1).ToDictionary();

    private static Table TableOf(IEnumerable<Dictionary<string, object?>> rows)
    {
        var all = rows.ToList();
        var table = new Table("", all.SelectMany(row => row.Keys).Distinct());
        all.ForEach(row => table.Add(table.Columns.Select(column => row.GetValueOrDefault(column))));
        return table;
    }

    private static void WriteEvents(string path, Recording recording, double startS)
    {
        if (recording.Events.Count > 0)
        {
            BidsDataFiles.WriteTable(path, TableOf(recording.Events.Select(entry => EventsTable.Later(entry, -startS)).Select(entry =>
                Row([("onset", entry.OnsetS), ("duration", entry.DurationS), ("trial_type", entry.TrialType)], ("", entry.Columns)))));
        }
    }

    private string SubjectOf(Participant participant)
    {
        if (!_subjects.TryGetValue((participant.Site, participant.Id), out var subject))
        {
            var own = Label(participant.Id.StartsWith("sub-", StringComparison.Ordinal) ? participant.Id[4..] : participant.Id, "x");
            var candidates = Enumerable.Range(2, _subjects.Count).Select(number => $"sub-{own}x{number}").Prepend($"sub-{own}");
            var label = candidates.First(candidate => !_scans.Keys.Contains(candidate, StringComparer.OrdinalIgnoreCase));
            subject = (label, participant);
            _subjects[(participant.Site, participant.Id)] = subject;
            _scans[label] = [];
        }

        return subject.Label;
    }

    private Dictionary<string, object?> Scan(
        Recording recording, AnalysisSettings? overrides, string path, double startS, double originS) => Row(
        [
            ("filename", path.Replace('\\', '/')),
            ("acq_time", NoDate.AddSeconds(startS - originS).ToString("yyyy-MM-ddTHH:mm:ss.ffffff", CultureInfo.InvariantCulture)),
            ("start_s", startS), ("recording", recording.Id), ("side", NameOf(recording.Side)),
            ("protocol", ProtocolOf(recording, overrides)),
            .. from reference in RecordingReference.All
               from id in reference.IdsIn(recording).Index()
               select ($"{BidsStudy.ColumnPrefixOf(reference)}{id.Index + 1}", (object?)id.Item),
        ],
        ("label_", recording.Labels),
        ("mvc_", recording.Mvc.Select(mvc => KeyValuePair.Create(mvc.Key, mvc.Value.ToString(CultureInfo.InvariantCulture)))));

    /// <summary>The path of a protocol file that holds every layer of the recording's settings.</summary>
    private string ProtocolOf(Recording recording, AnalysisSettings? overrides)
    {
        var protocol = recording.Protocol?.Clone() ?? new Protocol();
        protocol.Analysis = SettingsLayers.Merge(protocol.Analysis, recording.StudyAnalysis, recording.Analysis, overrides);
        var text = MessageText.Of(protocol);
        if (!_protocolPaths.TryGetValue(text, out var path))
        {
            path = $"code/protocol-{_protocolPaths.Count + 1}.yaml";
            _protocolPaths[text] = path;
            using var file = new StreamWriter(OutputPaths.Create(Path.Combine(root, path)));
            file.Write(text);
        }

        return path;
    }
}
