using Biomech.Contracts.Vocabulary;
using Google.Protobuf;

namespace Biomech.Contracts.V1;

public sealed partial class StepOutput
{
    /// <summary>Adds an outcome. A value that is not finite is stored as missing, and always carries a flag.</summary>
    /// <param name="place">The task, repetition, labels and target that it belongs to.</param>
    public void AddOutcome(Measure measure, OutcomeKey place, double value, params IEnumerable<string> flags)
    {
        var outcome = new Outcome { Key = place.Of(measure), Flags = { flags.Distinct().Order(StringComparer.Ordinal) } };
        if (double.IsFinite(value))
        {
            outcome.Value = value;
        }
        else if (outcome.Flags.Count == 0)
        {
            outcome.Flags.Add(SignalFlags.Undefined);
        }

        Outcomes.Add(outcome);
    }

    /// <summary>Adds a time course on evenly spaced points from 0 to 100% of a movement.</summary>
    public void AddCurve(Measure measure, OutcomeKey place, IEnumerable<double> values, IEnumerable<string> flags) =>
        Curves.Add(new Curve { Key = place.Of(measure), Values = { values }, Flags = { flags.Distinct() } });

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

    public void AddChecks(IEnumerable<QualityCheck> checks)
    {
        foreach (var check in checks)
        {
            AddCheck(check.Topic, check.Verdict, check.Finding, check.Remedy);
        }
    }

    /// <param name="obstacle">Why it was not applied. Null when it was.</param>
    public void AddEdit(RecordingEdit edit, string? obstacle)
    {
        if (obstacle is null)
        {
            Methods.Add($"By an analyst's edit: {edit.Description}");
        }
        else
        {
            AddCheck("Edits", Verdict.Doubtful,
                $"An edit was not applied, because {obstacle}: {edit.Description}", "Undo it, or make it again.");
        }
    }

    /// <summary>Adds each warning that is not there already.</summary>
    public void Warn(params IEnumerable<string> warnings) => Warnings.Add(warnings.Except(Warnings).ToList());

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
