using System.Globalization;
using System.Numerics.Tensors;
using Biomech.Contracts;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>Two monopolar electrodes, counted from 1, whose difference stands for a bipolar recording.</summary>
internal sealed record BipolarPair(int Plus, int Minus)
{
    public string Name => $"{Plus}-{Minus}";

    public static BipolarPair Parse(string text)
    {
        if (text.Split('-') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out var plus) && plus > 0
            && int.TryParse(second, CultureInfo.InvariantCulture, out var minus) && minus > 0
            && plus != minus)
        {
            return new(plus, minus);
        }

        throw new BadInputException($"emg-processing.array.bipolar_pairs has '{text}'; give two different channels, such as 1-11.");
    }

    public float[] Difference(IReadOnlyDictionary<int, float[]> channels)
    {
        var difference = GC.AllocateUninitializedArray<float>(channels[Plus].Length);
        TensorPrimitives.Subtract(channels[Plus], channels[Minus], difference);
        return difference;
    }
}
