namespace Biomech.Statistics.Study;

internal static class Memo
{
    /// <summary>The value under a key, which is made the first time that it is asked for.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> known, TKey key, Func<TKey, TValue> make) where TKey : notnull
    {
        if (!known.TryGetValue(key, out var value))
        {
            value = make(key);
            known.Add(key, value);
        }

        return value;
    }
}
