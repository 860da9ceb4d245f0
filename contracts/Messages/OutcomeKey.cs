using Biomech.Contracts.Vocabulary;

namespace Biomech.Contracts.V1;

public sealed partial class OutcomeKey
{
    /// <summary>The key of a measure at this place.</summary>
    public OutcomeKey Of(Measure measure)
    {
        if (Terms.Find<Measure>(measure.Name) is null)
        {
            throw new ArgumentException($"Declare the measure '{measure}' in contracts/Vocabulary.", nameof(measure));
        }

        if (measure.TakesSignalUnit)
        {
            throw new ArgumentException($"Give '{measure}' its signal's unit, with {nameof(measure.In)}.", nameof(measure));
        }

        return new OutcomeKey(this) { Measure = measure.Name, Unit = measure.Unit };
    }
}
