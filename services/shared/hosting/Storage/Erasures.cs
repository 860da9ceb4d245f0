using Biomech.Contracts;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

public static class Erasures
{
    /// <summary>An erased participant's files may still lie in a watched folder, and must not be taken in again.</summary>
    public static async Task RefuseAsync(IStore store, Recording recording, CancellationToken cancellation)
    {
        var erased = await Stored.Erasures.FindAsync(store, Stored.ErasureId(recording.Study, recording.Participant), cancellation)
            ?? await Stored.Erasures.FindAsync(store, Stored.ErasureId(recording), cancellation);
        if (erased is not null)
        {
            throw new BadInputException(
                $"Participant {recording.Participant.Id} at {recording.Participant.Site} was erased on {erased.ToDateTime():yyyy-MM-dd}; " +
                $"remove recording '{recording.Id}' from the study file.");
        }
    }
}
