using Biomech.Simulation.Forearm;

namespace Biomech.Simulation.Synergies;

/// <summary>
/// Both arms of patients and healthy people, without and with a mirror. An impaired arm moves more slowly and less far, drifts
/// from the other's weights, and merges its two synergies in shoulder abduction. The mirror smooths its movement but makes its
/// synergies less like the other's, whereas it brings a healthy person's bursts closer together.
/// </summary>
internal sealed class UrraSimulator : IProtocolSimulator
{
    private const int HealthyRepetitions = 30;
    private const int PatientRepetitions = 20;
    private const int SmallRepetitions = 5;

    private static readonly string[] Sides = ["left", "right"], Conditions = ["none", "mirror"];

    public string Protocol => "urra";

    public int PaperParticipants => 6;

    // The thesis's patients scored from 40 to 59, four of them in the mild range.
    public (double Worst, double Best) FuglMeyerRange => (40, 62);

    public int ControlsFor(int patients, bool small) => small ? patients / 2 : patients;

    public IReadOnlyList<SimulatedRecording> Write(SimulatedParticipant participant, string studyFolder, bool small) =>
        [.. from feedback in Conditions from side in Sides select WriteRecording(participant, side, feedback, studyFolder, small)];

    private static SimulatedRecording WriteRecording(
        SimulatedParticipant person, string side, string feedback, string studyFolder, bool small)
    {
        var arm = new UrraArm(person, side, hasMirror: feedback == "mirror");
        var sets = small ? 1 : UrraArm.Sets.Length;
        var repetitions = person.Affected switch
        {
            _ when small => SmallRepetitions,
            "" => HealthyRepetitions,
            _ => PatientRepetitions,
        };
        for (var set = 0; set < sets; set++)
        {
            arm.Perform(set, repetitions);
        }

        var stem = $"{person.Site}/{person.Id}/{side}-{feedback}";
        string PathOf(string ending) => Path.Combine(studyFolder, $"{stem}_{ending}");
        using (var file = new MatFileWriter(PathOf("emg.mat")))
        {
            foreach (var (muscle, samples) in UrraArm.Muscles.Zip(SynergyEmg.Record(arm.Strokes, arm.ClockS, arm.Chance)))
            {
                file.AddInt16(muscle, [samples]);
            }
        }

        using (var file = new MatFileWriter(PathOf("markers.mat")))
        {
            foreach (var (marker, axes) in ArmMarkers.Names.Zip(ArmMarkers.Record(arm.Moves, arm.ClockS, side == "left", arm.Chance)))
            {
                file.AddSingle(marker, axes);
            }
        }

        TextTableFile.WriteEvents(PathOf("events.tsv"), arm.Events);
        TextTableFile.WriteEvents(
            PathOf("true_movements.tsv"),
            arm.Strokes.Select(stroke => (stroke.StartS, stroke.DurationS, stroke.Task)));
        File.WriteAllLines(PathOf("true_synergies.csv"), TrueSynergies(arm).Prepend("task,muscle,synergy,weight,burst_centre,burst_sd"));
        SimulatedFile[] files =
        [
            new($"{stem}_emg.mat", [new("emg", null, UrraArm.Muscles, "uV")], SynergyEmg.RateHz),
            new(
                $"{stem}_markers.mat",
                [.. ArmMarkers.Names.Select(marker => new SimulatedSignal("marker", marker, [marker], "mm"))],
                ArmMarkers.RateHz),
        ];
        return new($"{person.Site}-{person.Id}-{side}-{feedback}", side, $"{stem}_events.tsv", files)
        {
            Labels = new Dictionary<string, string> { ["feedback"] = feedback },
        };
    }

    private static IEnumerable<string> TrueSynergies(UrraArm arm) =>
        from stroke in arm.Strokes.DistinctBy(stroke => stroke.Task)
        from synergy in SynergyEmg.RelativeWeights(stroke.Synergies).Index()
        from muscle in UrraArm.Muscles.Zip(synergy.Item)
        let weight = muscle.Second / synergy.Item.Max()
        let burst = stroke.Synergies[synergy.Index]
        select FormattableString.Invariant(
            $"{stroke.Task},{muscle.First},{synergy.Index + 1},{weight:0.####},{burst.Centre:0.####},{burst.Width:0.####}");
}
