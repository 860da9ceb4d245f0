using Biomech.Contracts.V1;

namespace Biomech.Gateway.Studies;

internal static class Renames
{
    /// <summary>The entry under which a recording goes on after any number of renames: its own if it had none.</summary>
    /// <param name="entries">All of its study's.</param>
    public static RecordingEntry LastOf(RecordingEntry entry, List<RecordingEntry> entries)
    {
        var passed = new HashSet<string>();
        while (entry.Withdrawal is { RenamedTo: not "" and var id } && passed.Add(id)
            && entries.Find(other => other.Id.Equals(id, StringComparison.OrdinalIgnoreCase)) is { } next)
        {
            entry = next;
        }

        return entry;
    }
}
