using Google.Protobuf.WellKnownTypes;

namespace Biomech.Contracts.V1;

public sealed partial class Lease
{
    public DateTimeOffset ExpiresAt
    {
        get => new Timestamp { Seconds = ExpirySeconds, Nanos = ExpiryNanos }.ToDateTimeOffset();
        set
        {
            var expiry = value.ToTimestamp();
            ExpirySeconds = expiry.Seconds;
            ExpiryNanos = expiry.Nanos;
        }
    }
}
