using System.Globalization;
using System.Numerics.Tensors;
using Biomech.Contracts;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>Two monopolar electrodes, counted from 1, whose difference stands for a bipolar recording.</summary>
internal sealed record BipolarPair(int Plus, int Minus)
{
    public string Name => $"{Plus}-{Minus}";

    public static BipolarPair Parse(string text) =>
        Array.ConvertAll(text.Split('-'), part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0)
            is [> 0 and var plus, > 0 and var minus] && plus != minus
            ? new(plus, minus)
            : throw new BadInputException($"emg-processing.array.bipolar_pairs has '{text}'; give two different channels, such as 1-11.");

    public float[] Difference(IReadOnlyDictionary<int, float[]> channels)
    {
        var difference = GC.AllocateUninitializedArray<float>(channels[Plus].Length);
        TensorPrimitives.Subtract(channels[Plus], channels[Minus], difference);
        return difference;
    }
}
