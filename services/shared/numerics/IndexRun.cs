namespace Biomech.Numerics;

/// <summary>Consecutive indices from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
public readonly record struct IndexRun(int Start, int End)
{
    public int Length => End - Start;

    public Range Range => Start..End;

    public IEnumerable<int> Indices => Enumerable.Range(Start, Length);

    /// <summary>Consecutive parts of this size. The last may be shorter.</summary>
    public IndexRun[] Cut(int size)
    {
        var (start, end) = this;
        return [.. Enumerable.Range(0, (Length + size - 1) / size)
            .Select(part => new IndexRun(start + (part * size), Math.Min(end, start + ((part + 1) * size))))];
    }

    /// <summary>The unbroken parts of this run in which a condition holds, in order.</summary>
    public List<IndexRun> Where(Func<int, bool> holds)
    {
        var runs = new List<IndexRun>();
        for (var start = Start; start < End; start++)
        {
            var end = start;
            while (end < End && holds(end))
            {
                end++;
            }

            if (end > start)
            {
                runs.Add(new IndexRun(start, end));
                start = end;
            }
        }

        return runs;
    }
}
