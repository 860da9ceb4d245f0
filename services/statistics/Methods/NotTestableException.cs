namespace Biomech.Statistics.Methods;

/// <summary>The data allow no test. The message completes "Not testable: ", and becomes the result.</summary>
internal sealed class NotTestableException(string reason) : Exception(reason)
{
    public static void ThrowIf(bool condition, string reason)
    {
        if (condition)
        {
            throw new NotTestableException(reason);
        }
    }
}
