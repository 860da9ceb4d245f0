namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>
/// V ≈ WH at one rank. With either factor held, the other is a least-squares problem in <see cref="Gram"/> and a cross product.
/// W is kept transposed, a row for each synergy, so that both problems have the same form.
/// </summary>
internal sealed class NmfProblem(RowMatrix data, int rank)
{
    private readonly RowMatrix _weightCross = new(rank, data.Rows);
    private readonly RowMatrix _activationCross = new(rank, data.Columns);
    private readonly RowMatrix _weightGram = new(rank, rank);

    public double TotalSquares { get; } = data.Dot(data);

    /// <summary>The products of the held factor's rows.</summary>
    public RowMatrix Gram { get; } = new(rank, rank);

    /// <summary>Holds the weights, and returns WᵀV.</summary>
    public RowMatrix HoldWeights(RowMatrix weights)
    {
        Gram.SetRowProducts(weights, weights);
        _activationCross.SetProduct(weights, data);
        return _activationCross;
    }

    /// <summary>Holds the activations, and returns HVᵀ.</summary>
    public RowMatrix HoldActivations(RowMatrix activations)
    {
        Gram.SetRowProducts(activations, activations);
        _weightCross.SetRowProducts(activations, data);
        return _weightCross;
    }

    /// <summary>1 - VAF of these weights with the activations that are held, found without forming WH.</summary>
    public double Unexplained(RowMatrix weights)
    {
        _weightGram.SetRowProducts(weights, weights);
        return 1 + ((_weightGram.Dot(Gram) - (2 * weights.Dot(_weightCross))) / TotalSquares);
    }
}
