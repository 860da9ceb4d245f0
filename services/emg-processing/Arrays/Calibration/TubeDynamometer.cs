namespace Biomech.EmgProcessing.Arrays.Calibration;

/// <summary>A tube cantilever with a full strain-gauge bridge at its root (Pitman 2015, appendix B). All in SI units.</summary>
internal sealed record TubeDynamometer(double ForceN, double LengthM, double OuterDiameterM, double InnerDiameterM, double ModulusPa)
{
    public double SecondMomentM4 => Math.PI * (Math.Pow(OuterDiameterM, 4) - Math.Pow(InnerDiameterM, 4)) / 64;

    public double StressPa => ForceN * LengthM * (OuterDiameterM / 2) / SecondMomentM4;

    public double Strain => StressPa / ModulusPa;

    public double OutputV(double supplyV, double gaugeFactor, double gain) => supplyV * gaugeFactor * gain * Strain;
}
