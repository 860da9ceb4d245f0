using System.Runtime.CompilerServices;

namespace Biomech.Hosting.Storage;

internal static class Pages
{
    public const int Size = 500;

    /// <summary>Lists by id a page at a time, so that no cursor or read stays open while the caller works.</summary>
    public static async IAsyncEnumerable<T> ReadAsync<T>(
        Func<string, Task<List<T>>> pageAfter, Func<T, string> idOf, string afterId,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var page = await pageAfter(afterId);
            cancellation.ThrowIfCancellationRequested();
            foreach (var item in page)
            {
                yield return item;
            }

            if (page.Count < Size)
            {
                yield break;
            }

            afterId = idOf(page[^1]);
        }
    }
}
