using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Hosting.Steps;

/// <summary>A step's whole world: its input, and the chunks that the input refers to.</summary>
/// <param name="Threads">How many threads the step may use. Its numbers must not depend on it.</param>
public sealed record StepContext(StepInput Input, IChunkStore Store, int Threads)
{
    /// <summary>The recording of a step of recording scope.</summary>
    public Recording Recording => Input.Recordings.Single().Recording;

    /// <summary>The trials of a step of recording scope, calibration items included.</summary>
    public IReadOnlyList<Trial> Trials => Input.Recordings.Single().Trials;

    /// <summary>The study's settings at study scope, else the (first) recording's.</summary>
    public AnalysisSettings Settings => Input.StudySettings ?? Input.Recordings[0].Settings;

    /// <summary>The output of a needed step of the same scope as this one.</summary>
    public async Task<StepOutput> OutputOfAsync(StepDefinition step, CancellationToken cancellation) =>
        await FindOutputAsync(UpstreamAt(step.Scope), step, cancellation)
        ?? throw new InvalidOperationException($"{Input.Step} does not declare that it needs {step.Id}.");

    /// <summary>A step's output among those of a recording, a participant or the study. Null if it did not run or failed.</summary>
    public async Task<StepOutput?> FindOutputAsync(IEnumerable<Upstream> upstream, StepDefinition step, CancellationToken cancellation) =>
        OutputIn(upstream, step) is { } output ? await Store.LoadMessageAsync<StepOutput>(output, cancellation) : null;

    /// <summary>As <see cref="FindOutputAsync"/>, with only the fields of these numbers.</summary>
    public async Task<StepOutput?> FindFieldsAsync(
        IEnumerable<Upstream> upstream, StepDefinition step, int[] fields, CancellationToken cancellation) =>
        OutputIn(upstream, step) is { } output ? await Store.LoadFieldsAsync<StepOutput>(output, fields, cancellation) : null;

    /// <summary>The earlier steps of the one recording, the one participant or the study.</summary>
    public IReadOnlyList<Upstream> UpstreamAt(StepScope scope) => scope switch
    {
        StepScope.Recording => Input.Recordings.Single().Upstream,
        StepScope.Participant => Input.Participants.Single().Upstream,
        _ => Input.Upstream,
    };

    /// <summary>Where a step's output is stored, for a reader that parses it in parts. Null if it did not run or failed.</summary>
    public static BlobRef? OutputIn(IEnumerable<Upstream> upstream, StepDefinition step) =>
        upstream.FirstOrDefault(earlier => earlier.Step == step.Id)?.Output;
}
