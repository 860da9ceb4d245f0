using Biomech.Simulation.Movement;
using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Drinking;

/// <summary>Where a set of markers is during a script's drinks, in metres from the middle of the hips and in the ISB's axes.</summary>
public sealed class DrinkingMarkers
{
    // The body of Posture.Segments, and our own choices.
    public const double TrunkM = 0.45;
    private const double HalfShouldersM = 0.19, UpperArmM = 0.3, ForearmM = 0.26, HandM = 0.08;
    private const double NoiseMm = 0.15;

    private static readonly Point GlassFromHand = new(0.02, 0.04, 0);
    private static readonly Point ForeheadFromHand = new(-0.07, 0.16, 0);

    private readonly MovementScript _script;
    private readonly IReadOnlyList<ScriptedDrink> _drinks;
    private readonly string _side;
    private readonly Point _foreheadInTrunk;

    public DrinkingMarkers(MovementScript script, IReadOnlyList<ScriptedDrink> drinks, string side)
    {
        _script = script;
        _drinks = drinks;
        _side = side;
        var sips = drinks.Where(drink => drink.Ending is DrinkEnding.Finished or DrinkEnding.TwoSips)
            .Select(drink => BodyAt(drink.SipStartS))
            .Select(body => body.Trunk.Inside(body.Hand))
            .DefaultIfEmpty(new Point(0.17, TrunkM + 0.15, 0))
            .ToList();
        _foreheadInTrunk = (1.0 / sips.Count * sips.Aggregate((sum, hand) => sum + hand)) + ForeheadFromHand;
    }

    private int Right => _side == "right" ? 1 : -1;

    public Body BodyAt(double timeS)
    {
        var segments = _script.At(timeS).Segments(Right, Rotation.AboutY(0));
        var shoulder = segments[1].Place;
        var elbow = shoulder + (segments[2].Rotation * new Point(0, -UpperArmM, 0));
        var wrist = elbow + (segments[3].Rotation * new Point(0, -ForearmM, 0));
        return new Body(segments[0].Rotation, shoulder, elbow, wrist, Hand: wrist + (segments[4].Rotation * new Point(0, -HandM, 0)));
    }

    public OrderedDictionary<string, Point> At(double timeS)
    {
        var body = BodyAt(timeS);
        return new()
        {
            ["hand"] = body.Hand,
            ["wrist_radial"] = body.Wrist,
            ["elbow"] = body.Elbow,
            ["acromion_left"] = body.Trunk * new Point(0, TrunkM, -HalfShouldersM),
            ["acromion_right"] = body.Trunk * new Point(0, TrunkM, HalfShouldersM),
            ["sternum"] = body.Sternum,
            ["hip"] = new Point(0, 0, Right * HalfShouldersM),
            ["face"] = body.Trunk * _foreheadInTrunk,
            ["glass"] = GlassAt(timeS, body.Hand),
        };
    }

    /// <summary>Each marker's x, y and z as cameras give them: in millimetres, with noise, and z up before the room is turned.</summary>
    public OrderedDictionary<string, double[][]> Record(double rateHz, Rotation room, Random random)
    {
        var frames = Enumerable.Range(0, (int)(_script.NowS * rateHz)).Select(index => At(index / rateHz)).ToList();
        var markers = new OrderedDictionary<string, double[][]>();
        foreach (var name in frames[0].Keys)
        {
            var points = frames.ConvertAll(frame => room * new Point(frame[name].X, -frame[name].Z, frame[name].Y));
            double[] Axis(Func<Point, double> of) => [.. points.Select(point => Normal.Sample(random, 1000 * of(point), NoiseMm))];
            markers[name] = [Axis(point => point.X), Axis(point => point.Y), Axis(point => point.Z)];
        }

        return markers;
    }

    /// <summary>It moves as the hand does, from each grasp until it is put down.</summary>
    private Point GlassAt(double timeS, Point hand)
    {
        var glass = BodyAt(_drinks[0].TakenS).Hand + GlassFromHand;
        foreach (var drink in _drinks.TakeWhile(drink => drink.TakenS < timeS))
        {
            var carriedTo = timeS < drink.PutDownS ? hand : BodyAt(drink.PutDownS).Hand;
            glass += carriedTo + (-1 * BodyAt(drink.TakenS).Hand);
        }

        return glass;
    }

    public sealed record Body(Rotation Trunk, Point Shoulder, Point Elbow, Point Wrist, Point Hand)
    {
        public Point Sternum => Trunk * new Point(0, TrunkM, 0);
    }
}
