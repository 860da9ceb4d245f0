namespace Biomech.Contracts.Vocabulary;

/// <summary>Which way a measure moves as an arm recovers.</summary>
public enum Better
{
    /// <summary>It describes the task or the recording, or its good value depends on the task.</summary>
    Neither,
    Higher,
    Lower,
    NearerZero,
}

/// <summary>A kind of number in the outcomes table, or of time-normalised curve.</summary>
/// <param name="Unit">One of <see cref="MeasureUnits"/>.</param>
public sealed record Measure(string Name, string Unit, string Title) : Term(Name, Title)
{
    public required Better Better { get; init; }

    /// <summary>Whether the report's table of a task has a row for it.</summary>
    public bool InSummaryTable { get; init; }

    /// <summary>Whether it scores the best of several candidates, and so lies above zero by chance alone.</summary>
    public bool IsBestMatch { get; init; }

    /// <summary>Whether only the recording knows its unit, so that it must be recorded with <see cref="In"/>.</summary>
    public bool TakesSignalUnit => Unit is MeasureUnits.OfSignal or MeasureUnits.OfSignalSquared or MeasureUnits.OfSignalTimesSeconds;

    /// <summary>This measure in the unit of the signal that it was taken from.</summary>
    public Measure In(string signalUnit) => Unit switch
    {
        MeasureUnits.OfSignal => this with { Unit = signalUnit },
        MeasureUnits.OfSignalSquared => this with { Unit = $"{signalUnit}2" },
        MeasureUnits.OfSignalTimesSeconds => this with { Unit = $"{signalUnit}*s" },
        _ => throw new InvalidOperationException($"The unit of '{Name}' is fixed."),
    };
}
