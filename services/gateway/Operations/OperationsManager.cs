using System.Text;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace Biomech.Gateway.Operations;

/// <summary>What would otherwise stay silent: agents that have gone quiet or cannot upload, and messages that were parked.</summary>
internal sealed class OperationsManager(IStore store, ErrorQueues queues, AuditTrail audit, TimeProvider time)
{
    private const int MostRejections = 100;
    private const int LongestText = 500;
    private const int IdHexDigits = 12;

    // An agent reports about once a minute, but not while it decodes or sends a recording.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(30);

    public static MessageSet<AgentStatus> Agents { get; } = new("agents", _ => "");

    public bool IsSilent(AgentStatus agent) => time.GetUtcNow() - agent.LastContact.ToDateTimeOffset() > LongestSilence;

    public Task ReportAsync(Caller caller, ReportAgentRequest report, CancellationToken cancellation)
    {
        if (caller.Role == Role.Analyst)
        {
            throw Refusal.Of(StatusCode.PermissionDenied, "An agent needs a site's token, or an admin's.");
        }

        static string Short(string text) => text[..Math.Min(text.Length, LongestText)];
        var rejections = report.Rejections.Take(MostRejections).Select(given => new Rejection
        {
            Study = Short(given.Study),
            Recording = Short(given.Recording),
            Reason = Short(given.Reason),
        });
        var status = new AgentStatus
        {
            Id = CanonicalForm.Sha256(Encoding.UTF8.GetBytes($"{caller.Site}\n{caller.Name}\n{report.Instance}"))[..IdHexDigits],
            Name = caller.Name,
            Site = caller.Site,
            LastContact = time.GetUtcNow().ToTimestamp(),
            Rejections = { rejections },
        };
        return Agents.UpdateAsync(store, status.Id, _ => status, cancellation);
    }

    /// <summary>The longest silent first.</summary>
    public async Task<List<AgentStatus>> ListAgentsAsync(Caller caller, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        return await Agents.ListAsync(store, group: null, cancellation).OrderBy(agent => agent.LastContact).ToListAsync(cancellation);
    }

    public async Task ForgetAgentAsync(Caller caller, string id, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        var agent = await Agents.FindAsync(store, id, cancellation) ?? throw Refusal.NotFound("agent", id);
        await audit.AddAsync(caller.Name, "forget-agent", study: "", agent.Name, cancellation);
        await store.DeleteAsync(Agents.Name, id, cancellation);
    }

    public Task<List<ErrorQueue>> ListErrorQueuesAsync(Caller caller, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        return queues.ListAsync(cancellation);
    }

    public Task<List<ParkedMessage>> ListParkedAsync(Caller caller, string queue, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        return queues.PeekAsync(queue, cancellation);
    }

    public async Task<int> ResendAsync(Caller caller, string queue, CancellationToken cancellation)
    {
        caller.RequireAdmin();
        await audit.AddAsync(caller.Name, "resend", study: "", queue, cancellation);
        return await queues.ResendAsync(queue, cancellation);
    }
}
