using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>How two joints move together in one trial (Rozevink et al. 2023). Its counts are NaN if a sample is missing.</summary>
/// <param name="AnglesDeg">The coupling angle of each step.</param>
/// <param name="PhaseSharesPercent">In the order of <see cref="CouplingAngle.Phases"/>.</param>
internal sealed record Coordination(
    JointCoupling Coupling, double[] AnglesDeg, double[] PhaseSharesPercent, double Transitions, double UndefinedSteps)
{
    /// <summary>Null when it is switched off, or the recording lacks either angle.</summary>
    public static Coordination? Of(TrialMovement movement, CouplingSettings settings)
    {
        var proximal = movement.Task.HasCouplingProximal ? movement.Task.CouplingProximal : settings.Proximal;
        var distal = settings.Distal;
        if (!settings.Enabled || !movement.Has(proximal) || !movement.Has(distal))
        {
            return null;
        }

        var proximalDeg = Resampling.ToPoints(movement[proximal], TrialMovement.CurvePoints);
        var distalDeg = Resampling.ToPoints(movement[distal], TrialMovement.CurvePoints);
        var anglesDeg = CouplingAngle.Of(proximalDeg, distalDeg, settings.MinStepDeg);
        var phases = Array.ConvertAll(anglesDeg, CouplingAngle.PhaseOf);
        var coupling = new JointCoupling
        {
            Proximal = proximal,
            Distal = distal,
            ProximalDeg = { proximalDeg },
            DistalDeg = { distalDeg },
            Phases = { phases },
        };
        if (!proximalDeg.Concat(distalDeg).All(double.IsFinite))
        {
            return new(coupling, anglesDeg, Stretches.Missing(CouplingAngle.Phases.Count), double.NaN, double.NaN);
        }

        var definedSteps = phases.Count(phase => phase != CouplingAngle.Undefined);
        var sharesPercent = Enumerable.Range(0, CouplingAngle.Phases.Count)
            .Select(phase => 100.0 * phases.AsSpan().Count(phase) / definedSteps)
            .ToArray();
        var transitions = definedSteps > 0 ? CouplingAngle.Transitions(phases, settings.MinRunSteps) : double.NaN;
        return new(coupling, anglesDeg, sharesPercent, transitions, phases.Length - definedSteps);
    }
}
