namespace Biomech.Contracts.V1;

/// <summary>A study's outcomes repeat a few keys endlessly, and a key takes five times the memory of the rest of its outcome.</summary>
public sealed class SharedKeys
{
    private readonly HashSet<OutcomeKey> _keys = [];

    /// <summary>The first key seen that equals this one. Never change it afterwards.</summary>
    public OutcomeKey Of(OutcomeKey key)
    {
        if (_keys.TryGetValue(key, out var shared))
        {
            return shared;
        }

        _keys.Add(key);
        return key;
    }
}
