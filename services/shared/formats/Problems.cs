using Biomech.Contracts;

namespace Biomech.Formats;

/// <summary>Where faults of the input go: thrown at once for a run, or gathered so that a check can list them all.</summary>
public sealed class Problems(bool gathers = true)
{
    private readonly List<string> _messages = [];

    public static Problems StopAtFirst { get; } = new(gathers: false);

    public IReadOnlyList<string> Messages => [.. _messages.Distinct()];

    public void Report(BadInputException error)
    {
        if (!gathers)
        {
            throw error;
        }

        _messages.Add(error.Message);
    }

    /// <summary>The result, or the type's default if it could not be had and faults are gathered.</summary>
    public T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException error) when (gathers)
        {
            _messages.Add(error.Message);
            return default;
        }
    }

    public void Try(Action act) => Try(() =>
    {
        act();
        return true;
    });

    /// <summary>The results of those items that have no fault.</summary>
    public List<TResult> TryEach<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> read) =>
        [.. items.Select(item => Try(() => read(item))).OfType<TResult>()];
}
