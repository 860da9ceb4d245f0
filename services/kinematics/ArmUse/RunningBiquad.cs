using Biomech.Kinematics.Geometry;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.ArmUse;

/// <summary>One second-order section on three axes, fed a sample at a time. It starts from zero.</summary>
internal sealed class RunningBiquad(Biquad section)
{
    private Vec3 _first;
    private Vec3 _second;

    /// <summary>As if it had always been fed this value.</summary>
    public void SettleAt(Vec3 input)
    {
        var output = (section.B0 + section.B1 + section.B2) / (1 + section.A1 + section.A2) * input;
        _first = output - (section.B0 * input);
        _second = (section.B2 * input) - (section.A2 * output);
    }

    public Vec3 Next(Vec3 input)
    {
        var output = (section.B0 * input) + _first;
        _first = (section.B1 * input) + _second - (section.A1 * output);
        _second = (section.B2 * input) - (section.A2 * output);
        return output;
    }
}
