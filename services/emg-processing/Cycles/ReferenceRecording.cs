using Biomech.Contracts.V1;

namespace Biomech.EmgProcessing.Cycles;

/// <summary>A recording's envelopes, with the trials in which they give a reference level.</summary>
/// <param name="Envelopes">A row for each channel, on the grid.</param>
internal sealed record ReferenceRecording(Signal Grid, IList<EmgChannel> Channels, double[][] Envelopes, IReadOnlyList<Trial> Trials)
{
    /// <summary>What a muscle did in each trial, in whatever case its name is typed. Nothing where the recording lacks it.</summary>
    public IEnumerable<ReferenceContraction> ContractionsOf(string muscle) =>
        from channel in Channels.Index()
        where channel.Item is { IsUsable: true, IsProcessed: false }
        where channel.Item.Muscle.Equals(muscle, StringComparison.OrdinalIgnoreCase)
        from trial in Trials
        let envelope = Envelopes[channel.Index][Grid.IndexAt(trial.OnsetS)..Grid.IndexAt(trial.OffsetS)]
        let present = Array.FindAll(envelope, double.IsFinite)
        where present.Length > 0
        let doubts = MuscleDoubts.FlagsOf(Grid, channel.Item.Muscle, [trial])
        let flags = channel.Item.Flags.Concat(trial.Flags).Concat(Grid.Flags).Concat(doubts)
        select new ReferenceContraction(present, channel.Item.Unit, [.. flags]);
}

/// <summary>One muscle's envelope in one trial, without its missing samples.</summary>
internal sealed record ReferenceContraction(double[] Envelope, string Unit, IReadOnlyList<string> Flags);
