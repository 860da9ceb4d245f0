using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Tries the usual mistakes in a recording's description, to see whether one of them makes a far better arm.
/// </summary>
internal static class MixUps
{
    /// <summary>
    /// A mistake is named when putting it right gains this much: it is then about a hundred times as likely.
    /// </summary>
    private const double ConvincingGain = 9;

    /// <summary>
    /// Exchanged sensors must gain this share of the cost too. They make other joints, and since real joints never fit
    /// exactly, those differ by chance.
    /// </summary>
    private const double ConvincingShare = 0.25;

    /// <returns>Whether a mistake was named.</returns>
    public static bool Check(MountingSearch declared, QualityLog log)
    {
        var leastCost = declared.Cost;
        Mistake? likeliest = null;
        foreach (var mistake in Mistakes(declared.Problem))
        {
            var chanceGain = mistake.Problem.Side == declared.Problem.Side ? ConvincingShare * declared.Cost : 0;
            var costToBeat = Math.Min(leastCost, declared.Cost - ConvincingGain - chanceGain);
            if (costToBeat > 0 && new MountingSearch(mistake.Problem, costToBeat).Cost is var cost && cost < costToBeat)
            {
                likeliest = mistake;
                leastCost = cost;
            }
        }

        if (likeliest is null)
        {
            return false;
        }

        log.Check(Poses.Topic, Verdict.Bad, likeliest.Finding, likeliest.Remedy);
        foreach (var segment in likeliest.Segments)
        {
            Array.ForEach(likeliest.Flags, flag => log.Flag(segment, flag));
        }

        return true;
    }

    private static IEnumerable<Mistake> Mistakes(CalibrationProblem problem)
    {
        var segments = problem.SegmentNames.ToArray();
        var otherSide = problem.Side == Side.Left ? Side.Right : Side.Left;
        yield return new Mistake(
            problem with { Side = otherSide },
            segments,
            [KinematicsFlags.WrongSide],
            $"The sensors move like a {SettingNames.Of(otherSide)} arm, but the recording's side is {SettingNames.Of(problem.Side)}.",
            "Correct its side. If that is right, check that the accelerometers read +9.81 m/s2 upwards at rest.");

        string[] chain =
            [.. new[] { Segments.Sternum, Segments.UpperArm, Segments.Forearm, Segments.Hand }.Intersect(segments)];
        foreach (var (first, second) in chain.Zip(chain.Skip(1)))
        {
            var exchanged = problem.Recordings.Select(worn => worn.WithExchanged(first, second)).ToList();
            var mistake = new Mistake(
                problem with { Recordings = exchanged },
                [first, second],
                [KinematicsFlags.SensorsExchanged, KinematicsFlags.ImplausibleAngle],
                $"The sensors named {first} and {second} seem to be exchanged: the other way round, they move far more like an arm.",
                "Exchange their names in the study.");
            yield return mistake;

            // Files are also mixed up in one recording alone.
            if (exchanged.Count > 1)
            {
                yield return mistake with { Problem = problem with { Recordings = [exchanged[0], .. problem.Recordings.Skip(1)] } };
            }
        }
    }

    /// <param name="Problem">With the mistake put right.</param>
    private sealed record Mistake(
        CalibrationProblem Problem, string[] Segments, Flag[] Flags, string Finding, string Remedy);
}
