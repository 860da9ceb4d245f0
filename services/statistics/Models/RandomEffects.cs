using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>
/// One random term's columns, made orthogonal and of unit length in an average level. That changes no fit, since their covariance is
/// free, but gives the search parameters of order one whatever a slope's unit and origin.
/// </summary>
internal sealed class RandomEffects
{
    public RandomEffects(Factor grouping, IReadOnlyList<ModelColumn> columns)
    {
        var basis = new LeastSquares([.. columns.Select(column => column.Values)], new double[grouping.Codes.Length]);
        var scale = Math.Sqrt(grouping.Levels.Count);
        Grouping = grouping;
        Slopes = basis.Kept.ConvertAll(kept => columns[kept].Parts.Count == 0 ? "" : columns[kept].Name);
        Columns = [.. basis.Basis.Select(column => Array.ConvertAll(column, value => value * scale))];
        ToOriginal = basis.InverseR * scale;
    }

    public Factor Grouping { get; }

    /// <summary>Each effect's name; empty for the intercept.</summary>
    public IReadOnlyList<string> Slopes { get; }

    public double[][] Columns { get; }

    /// <summary>Takes effects of <see cref="Columns"/> to effects of the model's own columns.</summary>
    public Matrix<double> ToOriginal { get; }

    public int Width => Columns.Length;

    public int Size => Width * Grouping.Levels.Count;

    public string NameOf(int effect) => Slopes[effect] == "" ? Grouping.Name : $"{Slopes[effect]}|{Grouping.Name}";
}
