using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Planning;

internal static class RecordingSelection
{
    /// <summary>The ids of the recordings that match.</summary>
    /// <exception cref="BadInputException">A name matches nothing, which is more likely a slip than meant.</exception>
    public static async Task<HashSet<string>> FindAsync(
        IChunkStore store, IReadOnlyList<RecordingEntry> entries, Selection selection, CancellationToken cancellation)
    {
        var matches = entries.AsEnumerable();
        (string Kind, IList<string> Names, Func<RecordingEntry, string> Of)[] criteria =
        [
            ("site", selection.Sites, entry => entry.Site),
            ("participant", selection.Participants, entry => entry.Participant),
            ("recording", selection.Recordings, entry => entry.Id),
        ];
        foreach (var (kind, names, of) in criteria.Where(criterion => criterion.Names.Count > 0))
        {
            RequireKnown(selection, kind, names, entries.Select(of));
            var wanted = names.ToHashSet();
            matches = matches.Where(entry => wanted.Contains(of(entry)));
        }

        var ids = new HashSet<string>();
        var tasksSeen = new HashSet<string>();
        foreach (var entry in matches)
        {
            if (selection.Tasks.Count == 0)
            {
                ids.Add(entry.Id);
                continue;
            }

            var tasks = TasksOf(await store.LoadMessageAsync<Recording>(entry.Revision, cancellation));
            tasksSeen.UnionWith(tasks);
            if (tasks.Overlaps(selection.Tasks))
            {
                ids.Add(entry.Id);
            }
        }

        RequireKnown(selection, "task", selection.Tasks, tasksSeen);
        if (ids.Count == 0)
        {
            throw new BadInputException($"No recording of study '{selection.Study}' matches the whole selection.");
        }

        return ids;
    }

    private static void RequireKnown(Selection selection, string kind, IEnumerable<string> names, IEnumerable<string> known)
    {
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException(
                $"No recording that is selected in study '{selection.Study}' has the {kind} '{unknown}'; check its spelling.");
        }
    }

    /// <summary>The tasks of its events, else the one it is taken to hold, with those that their sets are split into.</summary>
    private static HashSet<string> TasksOf(Recording recording)
    {
        var settings = SettingsLayers.Resolve(recording).Synchronizer;
        var tasks = recording.Events.Select(row => row.TrialType).ToHashSet();
        if (tasks.All(task => task == "n-pose" || task.StartsWith("calibration-", StringComparison.Ordinal)))
        {
            tasks.Add(settings.Task);
        }

        var sets = tasks.Select(settings.Tasks.GetValueOrDefault).OfType<TaskTiming>();
        return [.. tasks, .. sets.SelectMany(set => new[] { set.OutwardTask, set.ReturnTask }).Where(task => task != "")];
    }
}
