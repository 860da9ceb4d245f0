using System.IO.Enumeration;
using Biomech.Contracts.Steps;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using YamlDotNet.RepresentationModel;

namespace Biomech.Formats.Patterns;

/// <summary>Turns a study's <c>patterns</c>, with the exceptions under <c>recordings</c>, into a plain list of recordings.</summary>
internal sealed class PatternExpansion(YamlSource source, YamlFields study, StudyPaths paths)
{
    private readonly Templates _templates = new(source);
    private readonly List<string> _unmatched = [];
    private readonly List<string> _ignored = [.. study.Texts("ignore").Select(pattern => pattern.Replace('\\', '/').TrimEnd('/'))];

    /// <summary>Those that lack a file, which may yet come.</summary>
    public List<RejectedRecording> Incomplete { get; } = [];

    /// <summary>The files that fit no pattern and that the study does not name either. To be asked once it has been read.</summary>
    public List<string> Unmatched => [.. _unmatched.Where(path => !paths.WasNamed(path) && !StudyFolder.IsDocument(path))];

    public List<YamlNode> Recordings(IReadOnlyCollection<string> participantIds)
    {
        var patterns = source.Problems.TryEach(study.List("patterns"), node => new RecordingPattern(source, node, participantIds));
        if (patterns.Count == 0)
        {
            return [.. study.List("recordings")];
        }

        FindFiles([.. patterns.SelectMany(pattern => pattern.Slots)]);
        var made = source.Problems.TryEach(patterns, pattern => pattern.Make()).SelectMany(recordings => recordings).ToList();
        var byId = made.ToLookup(recording => recording.Id, StringComparer.OrdinalIgnoreCase);
        if (byId.FirstOrDefault(alike => alike.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            throw source.Error(second.Origin, $"{first.Paths[0]} and {second.Paths[0]} are of two recordings that would both have " +
                $"the id '{first.Id}'; put the field that tells them apart in 'labels' or in 'id'.");
        }

        var listed = new List<YamlNode>();
        foreach (var node in study.List("recordings"))
        {
            var entry = new YamlFields(source, node, validKeys: null);
            if (byId[entry.Text("id") ?? ""].FirstOrDefault() is { } excepted)
            {
                Except(excepted, new YamlFields(source, node, StudyFile.RecordingKeys));
            }
            else
            {
                listed.Add(node);
                var taken = entry.List("files")
                    .Select(file => new YamlFields(source, file, validKeys: null).Text("path")?.Replace('\\', '/')).ToList();
                made.RemoveAll(recording => taken.Contains(recording.Paths[0], StringComparer.OrdinalIgnoreCase));
            }
        }

        var ids = made.Select(recording => recording.Id).Concat(listed.Select(node => new YamlFields(source, node, null).Text("id") ?? ""));
        List<string> known = [.. ids];
        made.ForEach(recording => ResolveReferences(recording, known));
        Incomplete.AddRange(made.Where(recording => recording.Faults.Count > 0).Select(recording =>
            new RejectedRecording(recording.Id, string.Join("; ", recording.Faults.Select(fault => fault.Text)) + ".")));
        var complete = made.Where(recording => recording.Faults.Count == 0);
        return [.. complete.Select(recording => _templates.Mapping(recording.Keys, recording.Origin)), .. listed];
    }

    private void FindFiles(List<FileSlot> slots)
    {
        var fits = new Dictionary<string, List<(FileSlot Slot, FoundFile File)>>();
        foreach (var alike in slots.GroupBy(slot => slot.Pattern.Root))
        {
            var folder = paths.Resolve(alike.Key == "" ? "." : alike.Key.TrimEnd('/'), message => study.Error("patterns", message));
            foreach (var below in StudyFolder.Files(folder).Where(below => !IsIgnored(alike.Key + below)))
            {
                var found = fits.GetValueOrDefault(alike.Key + below) ?? [];
                fits[alike.Key + below] = found;
                foreach (var slot in alike)
                {
                    if (slot.Match(below) is { } file)
                    {
                        found.Add((slot, file));
                    }
                }
            }
        }

        foreach (var (path, found) in fits)
        {
            if (found.Count == 0)
            {
                _unmatched.Add(path);
            }

            foreach (var (slot, file) in found.GroupBy(fit => fit.Slot.Pattern.FixedLetters).MaxBy(alike => alike.Key)?.ToList() ?? [])
            {
                slot.Found.Add(file);
            }
        }
    }

    /// <summary>An entry is a file or folder at any depth, or after a leading slash only in the study's own folder.</summary>
    private bool IsIgnored(string path) => _ignored.Exists(entry =>
        FileSystemName.MatchesSimpleExpression(entry is ['/', ..] ? $"{entry}/*" : $"*/{entry}/*", $"/{path}/"));

    /// <summary>An exception's keys replace the pattern's, and its labels are added to them.</summary>
    private void Except(MadeRecording recording, YamlFields exception)
    {
        foreach (var key in StudyFile.RecordingKeys)
        {
            if (exception.Node(key) is not { } node)
            {
                continue;
            }

            if (key == "labels" && node is YamlMappingNode added && recording.Keys.GetValueOrDefault(key) is YamlMappingNode given)
            {
                var labels = added.Children.Concat(given.Children).DistinctBy(label => Spelling.Fold(label.Key.ToString()));
                node = source.Derive(new YamlMappingNode(labels), node);
            }

            recording.Keys[key] = node;
            recording.Faults.RemoveAll(fault => fault.Key == key);
        }
    }

    /// <summary>A pose may fit the pattern of the trials that it serves, and then does not name itself.</summary>
    private void ResolveReferences(MadeRecording recording, List<string> ids)
    {
        foreach (var key in RecordingReference.All.Select(reference => reference.Key).Where(recording.Keys.ContainsKey))
        {
            var origin = recording.Keys[key];
            var wanted = new YamlFields(source, _templates.Mapping(recording.Keys, origin), validKeys: null).Texts(key);
            var named = new List<string>();
            foreach (var expression in wanted.Where(expression => expression != ""))
            {
                var fitting = ids.FindAll(id => FileSystemName.MatchesSimpleExpression(expression, id));
                if (fitting.Count == 0)
                {
                    recording.Faults.Add((key, $"it lacks the recording '{expression}' that its '{key}' names"));
                }

                named.AddRange(fitting.Contains(recording.Id) ? [] : fitting);
            }

            recording.Keys[key] = _templates.List(named.Select(id => _templates.Text(id, origin)), origin);
        }
    }
}
