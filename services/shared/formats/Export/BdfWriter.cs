using System.Globalization;
using System.Text;
using Biomech.Formats.Readers.Binary;

namespace Biomech.Formats.Export;

/// <summary>Continuous BDF+ with an anonymous header. Missing samples are written as zeros and annotated.</summary>
internal static class BdfWriter
{
    public const int LongestLabel = 16;

    private const int FewestInRecord = 10;
    private const int MostInRecord = 100_000;

    // The layout of Kemp and Olivan (2003), with BioSemi's 24-bit samples.
    private const int HeaderBytes = 256;
    private const int TextLength = 80;
    private const int VariantLength = 44;
    private const int CountLength = 4;
    private const int ReservedLength = 32;
    private const int FieldLength = 8;
    private const int SampleBytes = 3;
    private const int LargestCount = (1 << 23) - 1;

    /// <param name="channels">Of equal length, with labels and units in ASCII.</param>
    public static void Write(Stream stream, double rateHz, IReadOnlyList<(string Label, string Unit, double[] Values)> channels)
    {
        var (perRecord, recordS) = RecordFor(rateHz, channels[0].Values.Length);
        var records = Math.Max(1, (channels[0].Values.Length + perRecord - 1) / perRecord);
        var notes = Annotations(channels, records, perRecord, recordS);
        var noteBytes = (notes.Max(note => note.Length) + SampleBytes) / SampleBytes * SampleBytes;
        var limits = channels.Select(channel => LimitFor(channel.Values)).ToList();

        var header = new StringBuilder("\u00FFBIOSEMI");
        void Add(int width, params IEnumerable<object> values) =>
            header.AppendJoin("", values.Select(value => FormattableString.Invariant($"{value}").PadRight(width)[..width]));
        void AddEach(int width, Func<int, object> ofChannel, object ofNotes) =>
            Add(width, Enumerable.Range(0, channels.Count).Select(ofChannel).Append(ofNotes));
        Add(TextLength, "X X X X", "Startdate X X X X");
        Add(FieldLength, "01.01.85", "00.00.00", HeaderBytes * (channels.Count + 2));
        Add(VariantLength, "BDF+C");
        Add(FieldLength, records, recordS);
        Add(CountLength, channels.Count + 1);
        AddEach(LongestLabel, index => channels[index].Label, "BDF Annotations");
        AddEach(TextLength, _ => "", "");
        AddEach(FieldLength, index => channels[index].Unit, "");
        AddEach(FieldLength, index => -limits[index], -1);
        AddEach(FieldLength, index => limits[index], 1);
        AddEach(FieldLength, _ => -LargestCount, -LargestCount - 1);
        AddEach(FieldLength, _ => LargestCount, LargestCount);
        AddEach(TextLength, _ => "", "");
        AddEach(FieldLength, _ => perRecord, noteBytes / SampleBytes);
        AddEach(ReservedLength, _ => "", "");
        stream.Write(Encoding.Latin1.GetBytes(header.ToString()));

        var bytes = new byte[SampleBytes * perRecord];
        for (var record = 0; record < records; record++)
        {
            foreach (var ((_, _, values), limit) in channels.Zip(limits))
            {
                var countsPerUnit = LargestCount / (double)limit;
                for (var at = 0; at < bytes.Length; at += SampleBytes)
                {
                    var sample = (record * perRecord) + (at / SampleBytes);
                    var value = sample < values.Length && double.IsFinite(values[sample]) ? values[sample] : 0;
                    var count = (int)Math.Round(value * countsPerUnit);
                    bytes[at] = (byte)count;
                    bytes[at + 1] = (byte)(count >> 8);
                    bytes[at + 2] = (byte)(count >> 16);
                }

                stream.Write(bytes);
            }

            stream.Write([.. notes[record], .. new byte[noteBytes - notes[record].Length]]);
        }
    }

    /// <summary>
    /// A record whose length, in eight letters, gives the rate best; then one that needs no padding; then the nearest to 1 s.
    /// </summary>
    private static (int Samples, decimal Seconds) RecordFor(double rateHz, int length) => Enumerable
        .Range(1, (int)Math.Min(2 * rateHz, MostInRecord) + 1)
        .Select(count => (Samples: count, Seconds: (decimal)Math.Max(1e-6, Math.Round(count / rateHz, count / rateHz < 10 ? 6 : 1))))
        .MinBy(record => (
            Math.Round(Math.Abs((record.Samples / (double)record.Seconds / rateHz) - 1), 8),
            length % record.Samples != 0 || record.Samples < FewestInRecord,
            Math.Abs(record.Seconds - 1)));

    /// <summary>The largest magnitude, rounded up so that the header holds it and its negative exactly.</summary>
    private static decimal LimitFor(double[] values)
    {
        var largest = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        if (largest >= 1e7 - 1)
        {
            throw new Contracts.BadInputException($"BDF cannot hold a value of {largest:G3}; check the signal's unit.");
        }

        var decimals = Math.Max(0, FieldLength - 2 - ((long)largest + 1).ToString(CultureInfo.InvariantCulture).Length);
        return Math.Round((decimal)Math.Max(largest, 1e-9), decimals, MidpointRounding.ToPositiveInfinity);
    }

    private static List<byte[]> Annotations(
        IReadOnlyList<(string Label, string Unit, double[] Values)> channels, int records, int perRecord, decimal recordS)
    {
        var notes = Enumerable.Range(0, records).Select(record => new StringBuilder().Append(
            CultureInfo.InvariantCulture, $"+{record * recordS}\u0014\u0014\0")).ToList();
        var marks = 0;

        // An annotation may stand in any record, and spreading them keeps the records small.
        void Mark(int start, int end, string suffix) => notes[marks++ % records].Append(
            CultureInfo.InvariantCulture,
            $"+{start * recordS / perRecord:0.#######}\u0015{(end - start) * recordS / perRecord:0.#######}\u0014" +
            $"{EdfAnnotations.Missing}{suffix}\u0014\0");
        foreach (var (label, _, values) in channels)
        {
            for (var end = 0; Array.FindIndex(values, end, value => !double.IsFinite(value)) is >= 0 and var start;)
            {
                end = Array.FindIndex(values, start, double.IsFinite) is >= 0 and var next ? next : values.Length;
                Mark(start, end, $"@@{label}");
            }
        }

        if (channels[0].Values.Length < records * perRecord)
        {
            Mark(channels[0].Values.Length, records * perRecord, "");
        }

        return notes.ConvertAll(note => Encoding.ASCII.GetBytes(note.ToString()));
    }
}
