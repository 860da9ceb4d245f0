using System.Text;

namespace Biomech.Simulation;

/// <param name="Protocols">Each protocol with how many of the study's participants follow it.</param>
internal sealed record SimulatedStudy(string Name, IReadOnlyList<(IProtocolSimulator Simulator, int Participants)> Protocols)
{
    public int Seed { get; init; } = 1;

    /// <summary>See <see cref="IProtocolSimulator.Write"/>.</summary>
    public bool IsSmall { get; init; }

    /// <summary>Without, no difference between arms or conditions is planted.</summary>
    public bool HasEffects { get; init; } = true;
}

/// <summary>Writes a two-site study as the ordinary files that a lab would have.</summary>
internal static class StudySimulation
{
    public const string Heading =
        "# Simulated, and overwritten by the next simulation. Copy it as a template: paths are relative to this file.";

    public static readonly (double Worst, double Best) UsualFuglMeyerRange = (24, 58.8);

    private static readonly string[] Sites = ["north", "south"];

    // Urra's self-report, from 1 to 5. Impairment makes the movements harder, more tiring and less alike.
    private static readonly (string Name, int Slope)[] Questionnaire =
        [("familiarity", -1), ("difficulty", 2), ("fatigue", 2), ("mirror_use", 0), ("asymmetry", 3)];

    public static IReadOnlyList<IProtocolSimulator> Simulators { get; } =
    [
        .. typeof(IProtocolSimulator).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IProtocolSimulator)))
            .Select(Activator.CreateInstance).OfType<IProtocolSimulator>()
            .OrderBy(simulator => simulator.Protocol, StringComparer.Ordinal),
    ];

    /// <summary>Returns the path of its <c>study.yaml</c>.</summary>
    public static string Write(SimulatedStudy study, string folder)
    {
        var random = new Random(study.Seed);
        var people = Enumerable.Range(0, study.Protocols.Max(protocol => protocol.Participants))
            .Select(index => Patient(study, index, random)).ToList();
        var mostControls = study.Protocols.Max(protocol => protocol.Simulator.ControlsFor(protocol.Participants, study.IsSmall));
        var controls = Enumerable.Range(0, mostControls).Select(index => Control(study, index, random)).ToList();
        List<(IProtocolSimulator Simulator, SimulatedParticipant Person)> visits =
        [
            .. from protocol in study.Protocols
               from patient in people.Take(protocol.Participants)
               select (protocol.Simulator, patient.Person),
            .. from protocol in study.Protocols
               from control in controls.Take(protocol.Simulator.ControlsFor(protocol.Participants, study.IsSmall))
               select (protocol.Simulator, control),
        ];
        var roster = people.Select(patient => ParticipantYaml(patient.Person, patient.FuglMeyer, controls.Count > 0))
            .Concat(controls.Select(ControlYaml));

        var written = new string[visits.Count];
        Parallel.For(0, visits.Count, index =>
        {
            // Where one person follows several protocols, each has its own folder and prefix, so that no two collide.
            var (simulator, person) = visits[index];
            var prefix = study.Protocols.Count > 1 ? simulator.Protocol : "";
            var recordings = simulator.Write(person, Path.Combine(folder, prefix), study.IsSmall);
            written[index] = string.Concat(recordings.Select(recording => RecordingYaml(recording, person, simulator.Protocol, prefix)));
        });

        var path = Path.Combine(folder, "study.yaml");
        File.WriteAllText(path, $"""
            {Heading}
            name: {study.Name}
            participants:
            {string.Join('\n', roster)}
            recordings:
            {string.Concat(written)}
            """.ReplaceLineEndings("\n"));
        return path;
    }

    private static (SimulatedParticipant Person, int FuglMeyer) Patient(SimulatedStudy study, int index, Random random)
    {
        var severity = random.NextDouble();
        var affected = index / Sites.Length % 2 == 0 ? "left" : "right";
        var impairment = study.HasEffects ? 0.4 + (0.6 * severity) : 0;
        var person = new SimulatedParticipant($"P{index + 1:00}", Sites[index % Sites.Length], affected, impairment, random.Next());
        var (worst, best) = study.Protocols is [var only] ? only.Simulator.FuglMeyerRange : UsualFuglMeyerRange;
        var score = double.Lerp(best, worst, severity) + (6 * (random.NextDouble() - 0.5));
        return (person with { HasEffects = study.HasEffects }, (int)Math.Round(score));
    }

    private static SimulatedParticipant Control(SimulatedStudy study, int index, Random random) =>
        new($"C{index + 1:00}", Sites[index % Sites.Length], "", 0, random.Next()) { HasEffects = study.HasEffects };

    // The arm section has 36 of the scale's 66 points. Independence (Motor-FIM, up to 91) follows the arm only loosely.
    private static string ParticipantYaml(SimulatedParticipant person, int fuglMeyer, bool hasControls)
    {
        var armScore = (int)Math.Round(fuglMeyer * 36 / 66.0);
        var facts = $"id: {person.Id}, site: {person.Site}, affected: {person.Affected}, dominant: right, " +
            $"fma_ue: {fuglMeyer}, fma_arm: {armScore}";
        if (hasControls)
        {
            var independence = 45 + (fuglMeyer / 2) + (person.Seed % 13);
            facts += $", fim_motor: {independence}, group: patient{Answers(person)}";
        }

        return $"  - {{{facts}}}";
    }

    private static string ControlYaml(SimulatedParticipant person) =>
        $"  - {{id: {person.Id}, site: {person.Site}, dominant: right, group: healthy{Answers(person)}}}";

    private static string Answers(SimulatedParticipant person) => string.Concat(Questionnaire.Select((item, index) =>
    {
        var expected = (int)Math.Round(2 + (item.Slope * person.Impairment));
        var coinToss = (person.Seed >> index) & 1;
        return $", questionnaire_{item.Name}: {Math.Clamp(expected + coinToss, 1, 5)}";
    }));

    private static string RecordingYaml(SimulatedRecording recording, SimulatedParticipant person, string protocol, string prefix)
    {
        var yaml = new StringBuilder();
        void Line(string indentAndKey, object? value)
        {
            if (value is not null)
            {
                yaml.Append($"{indentAndKey}: {value}".TrimEnd()).Append('\n');
            }
        }

        string? Inside(string? path) => path is null || prefix == "" ? path : $"{prefix}/{path}";
        string? Unique(string? id) => id is null || id.Contains(prefix, StringComparison.Ordinal) ? id : $"{prefix}-{id}";
        Line("  - id", Unique(recording.Id));
        Line("    participant", person.Id);
        Line("    side", recording.Side);
        Line("    protocol", protocol);
        Line("    events", Inside(recording.Events));
        Line("    labels", Mapping(recording.Labels));
        Line("    mvc", Mapping(recording.Mvc));
        Line("    calibration", Unique(recording.Calibration));
        Line("    analysis", recording.Analysis);
        Line("    files", "");
        foreach (var file in recording.Files)
        {
            Line("      - path", Inside(file.Path));
            Line("        rate_hz", file.RateHz);
            Line("        clock", file.Clock);
            Line("        signals", "");
            foreach (var signal in file.Signals)
            {
                var from = string.Join(", ", signal.From.Select(column => column.Contains('[') ? $"'{column}'" : column));
                var parts = new Dictionary<string, string?>
                {
                    ["kind"] = signal.Kind,
                    ["name"] = signal.Name,
                    ["from"] = $"[{from}]",
                    ["unit"] = signal.Unit,
                };
                yaml.Append("          - ").Append(Mapping(parts)).Append('\n');
            }
        }

        return yaml.ToString();
    }

    private static string? Mapping<T>(IReadOnlyDictionary<string, T> entries) => entries.Count == 0
        ? null
        : $"{{{string.Join(", ", entries.Where(entry => entry.Value is not null).Select(entry => $"{entry.Key}: {entry.Value}"))}}}";
}
