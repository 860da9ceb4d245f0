using Biomech.Simulation.Movement;

namespace Biomech.Simulation.Drinking;

/// <summary>
/// Patients drink with each arm and controls with the dominant one, at two visits. Every recording holds several drinks and no events
/// for them. Both sites have cameras, and the second also straps on inertial sensors.
/// </summary>
internal sealed class DrinkingSimulator : IProtocolSimulator
{
    private const double CameraHz = 60;
    private const int SensorHz = 100;
    private const string SiteWithSensors = "south";
    private const string Setup = "drinking: {setup: {seat: chair, cup_distance_m: 0.3, cup: 100 mL of water}}";

    // Our own choices.
    private const double DeficitAfterTraining = 0.6;
    private const double FailedShareAtFullDeficit = 0.05;

    private static readonly string[] Times = ["pre", "post"];

    public string Protocol => "drinking";

    // Alt Murphy et al. (2011).
    public int PaperParticipants => 19;

    public (double Worst, double Best) FuglMeyerRange => (42, 61);

    public int ControlsFor(int patients, bool small) => patients;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small)
    {
        var random = new Random(participant.Seed);
        var person = new Habits(random);
        string[] sides = participant.Affected == "" ? ["right"] : ["left", "right"];
        return
        [
            .. from time in Times
               from side in sides
               from recording in Record(new Visit(participant, side, time), person, small ? 3 : 5, studyFolder, random)
               select recording with { Labels = new Dictionary<string, string> { ["time"] = time } },
        ];
    }

    private static List<SimulatedRecording> Record(Visit visit, Habits person, int count, string studyFolder, Random random)
    {
        var hasSensors = visit.Participant.Site == SiteWithSensors;
        var script = (hasSensors ? Drinker.AfterCalibration() : new MovementScript(Drinker.AtTable)).Wait(1.5);
        var drinker = new Drinker(visit.Deficit, person, random);
        var drinks = new List<ScriptedDrink>();
        while (drinks.Count(drink => drink.Ending == DrinkEnding.Finished) < count)
        {
            var fails = random.NextDouble() < FailedShareAtFullDeficit * visit.Deficit;
            drinks.Add(drinker.Drink(script, fails ? DrinkEnding.HalfLifted : DrinkEnding.Finished));
            script.Wait(1 + random.NextDouble());
        }

        var markers = new DrinkingMarkers(script, drinks, visit.Side);
        WriteTruth(Path.Combine(studyFolder, $"{visit.Stem}_truth.csv"), drinks, script, markers);
        List<SimulatedRecording> recordings = [ByCameras(visit, markers, studyFolder, random)];
        if (hasSensors)
        {
            var suit = new SensorSuit(visit.Side, SensorSuit.ArmSegments, SensorHz, SensorHz, random.Next())
            {
                Mountings = SensorMountings.Strapped(visit.Side, random),
            };
            var lengths = FormattableString.Invariant($"lengths: {{trunk_m: {DrinkingMarkers.TrunkM}}}");
            var recording = suit.Record(script, studyFolder, $"{visit.Stem}-sensors");
            recordings[0] = recordings[0] with { Events = recording.Events };
            recordings.Add(recording with { Analysis = $"{{kinematics: {{{lengths}, {Setup}}}}}" });
        }

        return recordings;
    }

    private static SimulatedRecording ByCameras(Visit visit, DrinkingMarkers markers, string studyFolder, Random random)
    {
        var recorded = markers.Record(CameraHz, Rotation.AboutZ(360 * random.NextDouble()), random);
        static string[] ColumnsOf(string marker) => [$"{marker}_x", $"{marker}_y", $"{marker}_z"];
        double[] timesS = [.. recorded["hand"][0].Select((_, index) => index / CameraHz)];
        var columns = recorded.SelectMany(marker => ColumnsOf(marker.Key).Zip(marker.Value, (name, values) => (name, values, 2)));
        var stem = $"{visit.Stem}-markers";
        TextTableFile.WriteColumns(Path.Combine(studyFolder, $"{stem}.csv"), [("time", timesS, 5), .. columns]);
        var signals = recorded.Keys.Select(name => new SimulatedSignal("marker", name, ColumnsOf(name), "mm"));
        SimulatedFile file = new($"{stem}.csv", [.. signals]);
        return new(stem.Replace('/', '-'), visit.Side, null, [file]) { Analysis = $"{{kinematics: {{{Setup}}}}}" };
    }

    private static void WriteTruth(string path, List<ScriptedDrink> drinks, MovementScript script, DrinkingMarkers markers)
    {
        var truths = drinks.ConvertAll(drink => TrueDrink.Of(drink, script, markers));
        TextTableFile.WriteColumns(path,
        [
            ("repetition", [.. drinks.Select((_, index) => index + 1.0)], 0),
            ("start_s", [.. drinks.Select(drink => drink.StartS)], 2),
            .. truths[0].Keys.Select(name => (name, truths.Select(truth => truth[name]).ToArray(), 4)),
        ]);
    }

    private sealed record Visit(SimulatedParticipant Participant, string Side, string Time)
    {
        public string Stem => $"{Participant.Site}/{Participant.Id}/{Side}-{Time}";

        public double Deficit => Side == Participant.Affected
            ? SimulatedArm.DeficitOf(Participant.Impairment) * (Time == "post" ? DeficitAfterTraining : 1)
            : 0;
    }
}
