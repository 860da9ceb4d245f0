using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections;

/// <summary>Explains the flags that the values of a page carry.</summary>
internal abstract class FlagsSection : ISection
{
    public abstract StepScope Scope { get; }

    public int Order => 900;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var flags = new HashSet<string>();
        var steps = context.Input.Recordings.SelectMany(input => input.Upstream)
            .Concat(context.Input.Participants.SelectMany(person => person.Upstream));
        foreach (var step in steps.Where(step => step.Output is not null))
        {
            var output = await context.Store.LoadFieldsAsync<StepOutput>(step.Output, [StepOutput.OutcomesFieldNumber], cancellation);
            flags.UnionWith(output.Outcomes.SelectMany(outcome => outcome.Flags));
        }

        return new Section("What the flags mean", [.. TermTables.OfFlags(flags)]) { Folded = true };
    }
}

internal sealed class RecordingFlagsSection : FlagsSection
{
    public override StepScope Scope => StepScope.Recording;
}

internal sealed class ParticipantFlagsSection : FlagsSection
{
    public override StepScope Scope => StepScope.Participant;
}
