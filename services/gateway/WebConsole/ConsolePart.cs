using System.ComponentModel;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Google.Protobuf.WellKnownTypes;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;

namespace Biomech.Gateway.WebConsole;

/// <summary>What every page and part of a page has at hand. Razor makes these classes public, but they are no API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ConsolePart : ComponentBase
{
    [CascadingParameter]
    private HttpContext? Current { get; set; }

    private protected HttpContext Http => Current ?? throw new InvalidOperationException("The console is drawn for a request only.");

    private protected Caller Caller => Http.Caller;

    private protected CancellationToken Aborted => Http.RequestAborted;

    private protected static string When(Timestamp? time) => time is null ? "" : $"{time.ToDateTime():yyyy-MM-dd HH:mm:ss} UTC";

    private protected string Query(string name) => Http.Request.Query[name].ToString();
}
