using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>Ways in which a person or an arm keeps differing from the average, each drawn when it is first asked for.</summary>
public sealed class Habits(Random random)
{
    private readonly Dictionary<string, double> _drawn = [];

    /// <summary>In standard deviations, and at most two, so that no joint goes where it cannot.</summary>
    public double Of(string trait)
    {
        if (!_drawn.TryGetValue(trait, out var habit))
        {
            habit = Math.Clamp(Normal.Sample(random, 0, 1), -2, 2);
            _drawn[trait] = habit;
        }

        return habit;
    }
}
