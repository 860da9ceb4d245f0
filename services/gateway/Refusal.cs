using Biomech.Contracts;
using Biomech.Hosting.Storage;
using Grpc.Core;

namespace Biomech.Gateway;

/// <summary>Why a request is not served, in words for whoever made it. The API and the console both show it.</summary>
internal static class Refusal
{
    public static RpcException Of(StatusCode code, string message) => new(new Status(code, message));

    /// <summary>The same for what does not exist and for what is someone else's.</summary>
    public static RpcException NotFound(string kind, string name) =>
        Of(StatusCode.NotFound, $"There is no {kind} '{name}' that this token may read.");

    /// <summary>Null for a defect, whose details belong in the log alone.</summary>
    public static Status? StatusOf(Exception error) => error switch
    {
        RpcException refusal => refusal.Status,
        BadInputException => new Status(StatusCode.InvalidArgument, error.Message),
        StoreUnavailableException => new Status(StatusCode.Unavailable, "The store cannot be used just now; try again."),
        MassTransit.ConnectionException => new Status(StatusCode.Unavailable, "The broker cannot be reached just now; try again."),
        InvalidDataException => new Status(StatusCode.DataLoss, error.Message),
        _ => null,
    };
}
