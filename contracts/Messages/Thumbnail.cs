namespace Biomech.Contracts.V1;

public sealed partial class Thumbnail
{
    /// <summary>Points that span the whole of a signal.</summary>
    public Thumbnail(string name, Signal span, float[] values)
    {
        Name = name;
        StartS = span.StartS;
        EndS = span.EndS;
        Values.AddRange(values);
    }

    public double TimeOf(int point) => StartS + ((point + 0.5) * (EndS - StartS) / Values.Count);
}
