using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Drinking;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Measures;
using Biomech.Kinematics.Reaching;
using Biomech.Numerics;

namespace Biomech.Kinematics.Steps;

/// <summary>Records one drink's measures. Each has the flags of the boundaries and the samples that it rests on, and no others.</summary>
/// <param name="attempt">With the labels that its outcomes get.</param>
internal sealed class DrinkOutcomes(DrinkingRecording recording, Trial attempt, DrinkPhases phases, StepOutput output)
{
    private static readonly Part Whole = new(Stage.Reaching, Stage.End);
    private static readonly Part Reaching = new(Stage.Reaching, Stage.ForwardTransport);
    private static readonly Part Drinking = new(Stage.Drinking, Stage.BackTransport);
    private static readonly Part ToMouth = new(Stage.Reaching, Stage.Drinking);
    private static readonly Part FromMouth = new(Stage.BackTransport, Stage.End);
    private static readonly string[] OfHand = [RoomPoint.Hand.Source];

    private PointPath Hand => recording.Paths.Hand;

    public void AddAll(ReachSettings settings)
    {
        AddTime(MovementMeasures.Duration, Targets.Movement, Whole);
        foreach (var (place, phase) in DrinkingTargets.Phases.Index())
        {
            AddTime(DrinkingMeasures.PhaseDuration, phase, new Part((Stage)place, (Stage)place + 1));
        }

        double Units(IndexRun run) => MovementUnits.Count(Hand.SpeedMPerS.AsSpan(run.Range), Hand.RateHz, settings);
        AddOfHand(ReachMeasures.MovementUnits, DrinkingTargets.Total, Units, ToMouth, FromMouth);
        AddOfHand(ReachMeasures.MovementUnits, DrinkingTargets.ReachingAndForward, Units, ToMouth);
        AddOfHand(ReachMeasures.MovementUnits, DrinkingTargets.BackAndReturning, Units, FromMouth);
        AddOfReach(MovementMeasures.HandPeakSpeed, reach => reach.PeakSpeedMPerS);
        foreach (var (measure, valueOf) in ReachOutcomes.OfPath)
        {
            AddOfReach(measure, valueOf);
        }

        AddOfReach(MovementMeasures.Sparc, reach => Smoothness.Sparc(Hand.SpeedMPerS[reach.Run.Range], Hand.RateHz));
        AddElbow();
        AddShoulder(DrinkingMeasures.GreatestShoulderFlexion, recording.ShoulderFlexionDeg);
        AddShoulder(DrinkingMeasures.GreatestShoulderAbduction, recording.ShoulderAbductionDeg);
        AddTrunk(DrinkingMeasures.TrunkDisplacement, recording.Sternum, (start, now) => (now - start).Length);
        AddTrunk(DrinkingMeasures.TrunkLean, recording.TrunkAxis, (start, now) => start.DegreesTo(now));
    }

    // These two give NaN if a sample is missing.
    private static double Greatest(double[] values) => TensorPrimitives.Max<double>(values);

    private static double Least(double[] values) => TensorPrimitives.Min<double>(values);

    private void AddElbow()
    {
        if (recording.ElbowFlexionDeg is not { Values: var elbowDeg, Sources: var sources })
        {
            return;
        }

        const string Target = DrinkingTargets.Reaching;
        Add(DrinkingMeasures.ElbowPeakSpeed, Target, sources,
            run => -Least(Differences.Central(elbowDeg.AsSpan(run.Range), Hand.RateHz)), Reaching);
        Add(DrinkingMeasures.LeastElbowFlexion, Target, sources, run => Least(elbowDeg[run.Range]), Reaching);
        Add(DrinkingMeasures.GreatestElbowFlexion, DrinkingTargets.Drinking, sources, run => Greatest(elbowDeg[run.Range]), Drinking);
        if (recording.ShoulderFlexionDeg is { } shoulder)
        {
            Add(ReachMeasures.ShoulderElbowCorrelation, Target, [.. sources, .. shoulder.Sources],
                run => Reach.JointCorrelation(shoulder.Values[run.Range], elbowDeg[run.Range]), Reaching);
        }
    }

    private void AddShoulder(Measure measure, Track<double>? angle)
    {
        if (angle is not null)
        {
            Add(measure, DrinkingTargets.Reaching, angle.Sources, run => Greatest(angle.Values[run.Range]), Reaching);
            Add(measure, DrinkingTargets.Drinking, angle.Sources, run => Greatest(angle.Values[run.Range]), Drinking);
        }
    }

    private void AddTrunk(Measure measure, Track<Vec3>? trunk, Func<Vec3, Vec3, double> changeBetween)
    {
        if (trunk is not null)
        {
            double GreatestChange(IndexRun run) =>
                Greatest(Array.ConvertAll(trunk.Values[run.Range], now => changeBetween(trunk.Values[run.Start], now)));
            Add(measure, DrinkingTargets.Sternum, trunk.Sources, GreatestChange, Whole);
        }
    }

    /// <summary>A gap between two boundaries does not change the time from one to the other.</summary>
    private void AddTime(Measure measure, string target, Part part)
    {
        var run = phases.Between(part.From, part.To);
        var atEnds = run is { } known
            ? new[] { known.Start, known.End - 1 }.SelectMany(index => recording.FlagsOf(OfHand, new IndexRun(index, index + 1)))
            : [];
        output.AddOutcome(measure, attempt.PlaceOf(target), (run?.Length - 1) / Hand.RateHz ?? double.NaN, FlagsOf(part).Concat(atEnds));
    }

    private void AddOfReach(Measure measure, Func<Reach, double> valueOf) =>
        AddOfHand(measure, DrinkingTargets.Reaching, run => valueOf(new Reach(Hand, run)), Reaching);

    private void AddOfHand(Measure measure, string target, Func<IndexRun, double> valueIn, params Part[] parts)
    {
        var isHidden = parts.Any(part => phases.Between(part.From, part.To) is { } run && !Hand.IsSeenThroughout(run));
        if (isHidden)
        {
            output.AddOutcome(measure, attempt.PlaceOf(target), double.NaN, parts.SelectMany(FlagsOf).Append(SignalFlags.MissingSamples));
        }
        else
        {
            Add(measure, target, OfHand, valueIn, parts);
        }
    }

    /// <summary>The sum of a value over the parts.</summary>
    private void Add(Measure measure, string target, string[] sources, Func<IndexRun, double> valueIn, params Part[] parts)
    {
        var runs = Array.ConvertAll(parts, part => phases.Between(part.From, part.To));
        var value = runs.Sum(run => run is { } known ? valueIn(known) : double.NaN);
        var ofSamples = runs.OfType<IndexRun>().SelectMany(run => recording.FlagsOf(sources, run));
        output.AddOutcome(measure, attempt.PlaceOf(target), value, parts.SelectMany(FlagsOf).Concat(ofSamples));
    }

    private IEnumerable<string> FlagsOf(Part part) => attempt.Flags.Concat(phases.FlagsOf(part.From, part.To).Select(flag => flag.Name));

    private sealed record Part(Stage From, Stage To);
}
