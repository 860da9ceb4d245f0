namespace Biomech.Synchronizer.Contractions;

internal static class TaskOrder
{
    /// <summary>For each run, every task once in a fresh random order, with rest before each. A seed always gives the same runs.</summary>
    public static List<(double OnsetS, string Task)[]> Draw(IEnumerable<string> tasks, int runs, int seed, double taskS, double restS)
    {
        var random = new Random(seed);
        var schedules = new List<(double, string)[]>();
        for (var run = 0; run < runs; run++)
        {
            var order = tasks.Order(StringComparer.Ordinal).ToArray();
            random.Shuffle(order);
            schedules.Add([.. order.Select((task, index) => (restS + (index * (taskS + restS)), task))]);
        }

        return schedules;
    }
}
