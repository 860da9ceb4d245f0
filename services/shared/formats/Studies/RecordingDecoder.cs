using System.Text;
using System.Text.Json;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>Decodes a recording's files, one at a time, into stored signals.</summary>
public static class RecordingDecoder
{
    /// <summary>Raise it whenever a reader would decode the same file differently.</summary>
    public const int Version = 5;

    /// <summary>Changes exactly when decoding would give another result, so that unchanged files are not decoded again.</summary>
    public static string KeyOf(RecordingDescription recording, FileHashes? hashes = null)
    {
        hashes ??= new FileHashes();
        var files = recording.Files.Select(file => file with
        {
            Place = "",
            Path = hashes.Of(file.Path),
            Sidecars = [.. file.Sidecars.Select(hashes.Of)],
            Signals = [.. file.Signals.Select(signal => signal with { Place = "" })],
        });
        return CanonicalForm.Sha256(Encoding.UTF8.GetBytes($"{Version} {JsonSerializer.Serialize(files)}"));
    }

    /// <summary>A recording that has only what the files tell: signals, hashes, markers and warnings.</summary>
    public static async Task<Recording> DecodeAsync(
        RecordingDescription recording,
        Func<IReadOnlyList<double[]>, Task<Samples>> save,
        Problems? problems = null,
        FileHashes? hashes = null)
    {
        problems ??= Problems.StopAtFirst;
        hashes ??= new FileHashes();
        var decoded = new Recording();
        var sensorClocks = new SensorClocks();
        foreach (var (index, file) in recording.Files.Index())
        {
            if (problems.Try(() => RecordingFile.Read(file.Path, file.Sidecars)) is not { } content)
            {
                continue;
            }

            var clock = file.Clock is null || file.Clock == recording.Files[0].Clock ? "" : file.Clock;
            var (offsetS, doubt) = sensorClocks.Place(clock, content.Clock);
            var mapping = new SignalMapping(file with { OffsetS = file.OffsetS + offsetS }, content);
            if (doubt is not null)
            {
                mapping.Warnings.Add(doubt);
            }


            // A file's signals mostly share one array of stamps.
            var saved = new Dictionary<double[], Samples>();
            async Task<Samples?> SaveOnce(double[]? values)
            {
                if (values is null)
                {
                    return null;
                }

                if (!saved.TryGetValue(values, out var samples))
                {
                    samples = await save([values]);
                    saved[values] = samples;
                }

                return samples;
            }

            foreach (var (signal, channels, timing) in problems.Try(() => mapping.Map(problems)) ?? [])
            {
                if (decoded.Signals.Any(other => other.Kind == signal.Kind && other.Name == signal.Name
                    && (other.FileIndex == index || signal.Kind is not (SignalKind.Sync or SignalKind.Counter))))
                {
                    problems.Report(new BadInputException(
                        $"{file.Place}: {file.Path}: the recording already has a signal of this kind named '{signal.Name}'; " +
                        "tell them apart with 'name' or 'sensor'."));
                }

                signal.FileIndex = index;
                signal.Clock = clock;
                if (sensorClocks.ZeroOfDayS(clock) is { } zeroOfDayS)
                {
                    signal.ClockZeroOfDayS = zeroOfDayS;
                }

                signal.Samples = await save(channels);
                signal.TimesS = await SaveOnce(timing.TimesS);
                signal.PacketNumbers = await SaveOnce(timing.PacketNumbers);
                decoded.Signals.Add(signal);
            }

            decoded.Files.Add(new SourceFile { Sha256 = hashes.Of(file.Path), Format = content.Format });
            if (clock != "" && file.Events is not null)
            {
                problems.Report(new BadInputException($"{file.Place}: events are on the first file's clock; list this file first."));
            }

            if (clock == "" && (file.Events is not null || recording.Files.All(other => other.Events is null)))
            {
                decoded.Events.Add(problems.Try(mapping.Events) ?? []);
            }

            decoded.Warnings.Add(mapping.Warnings.Distinct().Select(warning => $"File {index + 1}: {warning}"));
        }

        return decoded;
    }

    /// <summary>The whole recording: what the study says of it, and what its files hold.</summary>
    public static Recording Describe(RecordingDescription description, Recording decoded)
    {
        var recording = description.Facts.Clone();
        recording.Signals.Add(decoded.Signals);
        recording.Files.Add(decoded.Files);
        recording.Warnings.Add(decoded.Warnings);
        if (description is { HasEventsTable: false, CalibrationTask: { } task } && description.Files.All(file => file.Events is null))
        {
            var startS = recording.Signals.Where(signal => signal.Clock == "").Select(signal => signal.StartS).DefaultIfEmpty().Max();
            recording.Events.Add(new Event { OnsetS = startS, TrialType = task });
        }
        else if (!description.HasEventsTable)
        {
            recording.Events.Add(decoded.Events.Select(marker => marker.Clone()).OrderBy(marker => marker.OnsetS));
        }
        else if (recording.Events.Count == 0)
        {
            recording.Warnings.Add("Its events table has no rows, so the whole recording is one trial. Check that it is the right file.");
        }

        Respelling.Unify([recording]);
        EventsTable.MatchToProtocol(recording);
        return recording;
    }
}
