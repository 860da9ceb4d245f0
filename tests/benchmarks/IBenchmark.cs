namespace Biomech.Benchmarks;

/// <summary>Measures the product, beside its peer where it has one, and prints the figures and their ratio.</summary>
internal interface IBenchmark
{
    /// <summary>What selects it: <c>tests/run benchmarks NAME</c>.</summary>
    string Name { get; }

    Task RunAsync();
}
