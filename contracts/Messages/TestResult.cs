using Biomech.Contracts.Vocabulary;

namespace Biomech.Contracts.V1;

public sealed partial class TestResult
{
    /// <summary>Adds the figures that are defined, and returns this result.</summary>
    public TestResult With(params ReadOnlySpan<(string Name, double? Value)> details)
    {
        foreach (var (name, value) in details)
        {
            if (value is { } number && double.IsFinite(number))
            {
                Details.Add(new NamedNumber { Name = name, Value = number });
            }
        }

        return this;
    }

    /// <summary>Whether it answers a comparison's question. That an intercept is not zero, or that people differ, answers none.</summary>
    public bool IsMainTest => this is { IsFollowUp: false, P: not null, Term: not "(Intercept)" }
        && !Term.Split(':').Contains(Columns.Participant.Name);

    public double? Detail(string name) => Details.FirstOrDefault(detail => detail.Name == name)?.Value;
}

public sealed partial class Estimate
{
    /// <summary>Null when the value is not finite, and without an interval unless both its ends are.</summary>
    public static Estimate? Of(string name, double value, double low = double.NaN, double high = double.NaN)
    {
        if (!double.IsFinite(value))
        {
            return null;
        }

        var estimate = new Estimate { Name = name, Value = value };
        if (double.IsFinite(low) && double.IsFinite(high))
        {
            estimate.Low = low;
            estimate.High = high;
        }

        return estimate;
    }
}

public sealed partial class NamedText
{
    public NamedText(string name, string text)
    {
        Name = name;
        Text = text;
    }
}

public sealed partial class ComparisonResult
{
    /// <summary>Whether it is a paper's own form or counts one person's values as independent. It is then no finding.</summary>
    public bool IsIllustrative => Warnings.Any(warning =>
        warning.Name == TestWarnings.PseudoReplication
        || warning.Name == TestWarnings.DependentValues
        || warning.Name == TestWarnings.AsPublished);

    public void Warn(string name, string text) => Warnings.Add(new NamedText(name, text));
}
