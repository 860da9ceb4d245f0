using Biomech.Contracts.Vocabulary;
using Google.Protobuf;

namespace Biomech.Contracts.V1;

public sealed partial class StepOutput
{
    /// <summary>Adds an outcome. A value that is not finite is stored as missing, and always carries a flag.</summary>
    /// <param name="place">The task, repetition, labels and target that it belongs to.</param>
    public void AddOutcome(Measure measure, OutcomeKey place, double value, params IEnumerable<string> flags) =>
        AddOutcome(place.Of(measure), value, flags);

    /// <summary>Adds an outcome. A value that is not finite is stored as missing, and always carries a flag.</summary>
    public void AddOutcome(OutcomeKey key, double value, params IEnumerable<string> flags)
    {
        var outcome = new Outcome { Key = key, Flags = { flags.Distinct().Order(StringComparer.Ordinal) } };
        if (double.IsFinite(value))
        {
            outcome.Value = value;
        }
        else if (outcome.Flags.Count == 0)
        {
            outcome.Flags.Add("undefined");
        }

        Outcomes.Add(outcome);
    }

    /// <summary>Records a check. One that is not good is also a warning, so that it reaches the terminal and <c>run.json</c>.</summary>
    public void AddCheck(string topic, Verdict verdict, string finding, string remedy = "")
    {
        var good = verdict == Verdict.Good;
        Quality.Add(new QualityCheck { Topic = topic, Verdict = verdict, Finding = finding, Remedy = good ? "" : remedy });
        if (!good)
        {
            Warnings.Add($"{finding} {remedy}".TrimEnd());
        }
    }

    /// <summary>Adds a sentence to the methods, unless it is there already.</summary>
    public void Describe(string sentence)
    {
        if (!Methods.Contains(sentence))
        {
            Methods.Add(sentence);
        }
    }

    public Signal? SeriesNamed(string name) => Series.FirstOrDefault(series => series.Name == name);

    public T DetailsAs<T>() where T : IMessage, new() => Details.Unpack<T>();
}
