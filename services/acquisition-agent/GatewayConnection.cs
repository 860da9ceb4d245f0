using System.Security.Authentication;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace Biomech.AcquisitionAgent;

/// <summary>The gateway's services, called with one token.</summary>
internal sealed class GatewayConnection : IDisposable
{
    private const string ProxyRemedy = "have it set up as in deploy/nginx.conf, with 'client_max_body_size 0'.";

    private readonly GrpcChannel _channel;

    public GatewayConnection(string address, string token, bool allowPlaintext = false)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new BadInputException($"'{address}' is not a gateway's address; it looks like https://host:5081.");
        }

        if (uri is { Scheme: "http", IsLoopback: false } && !allowPlaintext)
        {
            throw new BadInputException(
                $"{address} would carry the token and the signals unencrypted; use https, or --allow-plaintext inside a private network.");
        }

        // Pings find a connection that died without a word, which would otherwise hold an upload up for ever.
        var handler = new SocketsHttpHandler
        {
            UseProxy = !uri.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(20),
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(60),
        };
        _channel = GrpcChannel.ForAddress(
            uri, new GrpcChannelOptions { HttpHandler = handler, DisposeHttpClient = true, MaxReconnectBackoff = TimeSpan.FromSeconds(5) });
        var calls = _channel.Intercept(_ => new Metadata { { "authorization", $"Bearer {token}" } });
        Address = uri;
        Access = new(calls);
        Uploads = new(calls);
        Studies = new(calls);
        Runs = new(calls);
        Operations = new(calls);
    }

    public Uri Address { get; }

    public AccessService.AccessServiceClient Access { get; }

    public UploadService.UploadServiceClient Uploads { get; }

    public StudyService.StudyServiceClient Studies { get; }

    public RunService.RunServiceClient Runs { get; }

    public OperationsService.OperationsServiceClient Operations { get; }

    public static string TokenFrom(string? token, string? file)
    {
        if (!string.IsNullOrEmpty(file))
        {
            token = TextFile.ReadAll(file);
        }

        token = token?.Trim();
        if (string.IsNullOrEmpty(token) || !token.All(letter => letter is > ' ' and <= '~'))
        {
            throw new BadInputException(
                "A token is needed: set BIOMECH_TOKEN or give --token-file (for the agent, Agent__Token or Agent__TokenFile).");
        }

        return token;
    }

    /// <summary>Whether the same call may succeed later. Otherwise the gateway has refused it.</summary>
    public static bool IsTransient(RpcException error) => error.StatusCode is StatusCode.Unavailable or StatusCode.Aborted
        or StatusCode.Cancelled or StatusCode.DeadlineExceeded or StatusCode.Internal or StatusCode.Unknown or StatusCode.DataLoss;

    /// <summary>Such a refusal is no fault of the recording at hand.</summary>
    public static bool RefusesToken(Exception error) => error is RpcException { StatusCode: StatusCode.Unauthenticated };

    /// <summary>Why a call, or the decoding before it, failed.</summary>
    public static string Explain(Exception error) => error switch
    {
        RpcException { Status.DebugException: { } cause } when cause.GetBaseException() is AuthenticationException untrusted =>
            $"The gateway's certificate is not accepted ({untrusted.Message}); use the name that it was issued for, and have this " +
            "machine trust its issuer.",
        RpcException { Status.Detail: var detail } when detail.Contains("HTTP status code: 413", StringComparison.Ordinal) =>
            $"A proxy in front of the gateway refuses a request of this size; {ProxyRemedy}",
        RpcException { Status.DebugException: { } cause } when IsCutOff(cause) =>
            $"The call was cut off on its way, most likely by a proxy that limits a request's size or time; {ProxyRemedy}",
        RpcException { Status.DebugException: { } cause } =>
            $"The gateway cannot be reached ({cause.GetBaseException().Message}); check its address and gRPC port, and that it is running.",
        RpcException refusal => refusal.Status.Detail,
        _ => error.Message,
    };

    /// <summary>Every recording of a study that the token may see, withdrawn ones too.</summary>
    public async Task<List<RecordingEntry>> RecordingsAsync(string study, CancellationToken cancellation)
    {
        var entries = new List<RecordingEntry>();
        var request = new ListRecordingsRequest { Study = study, WithWithdrawn = true };
        do
        {
            var page = await Studies.ListRecordingsAsync(request, cancellationToken: cancellation);
            entries.AddRange(page.Recordings);
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken != "");

        return entries;
    }

    public void Dispose() => _channel.Dispose();

    private static bool IsCutOff(Exception cause) => cause is OperationCanceledException { InnerException: not TimeoutException }
        || cause.GetBaseException() is HttpProtocolException { ErrorCode: not 0 };
}
