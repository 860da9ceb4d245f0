using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The text export of ADInstruments LabChart: blocks of rows, each under a header, with comments after the rows.</summary>
internal sealed partial class LabChartReader : IFormatReader
{
    public bool Recognises(FileProbe file) => file.FindLine(Interval().IsMatch) >= 0 && file.FindLine(Titles().IsMatch) >= 0;

    public FileContent Read(FileProbe file)
    {
        var headerAt = file.FindLine(Interval().IsMatch);
        var dialect = Dialect.Sniff([.. file.Lines.Skip(headerAt).Where(line => !line.Contains('='))]) with
        {
            HasQuotes = file.Lines[headerAt].StartsWith('"'),
        };

        // With one channel and no times, the rows do not show the separator.
        dialect = dialect with { Separator = Interval().Match(file.Lines[headerAt]).Groups[1].Value[0] };
        using var rows = RowReader.Open(file.Open(), dialect, headerAt);
        var blocks = new Blocks(file);
        while (rows.MoveNext())
        {
            if (!rows.IsBlank)
            {
                blocks.Add(rows);
            }
        }

        return blocks.ToContent(dialect);
    }

    [GeneratedRegex(@"^\W*Interval=[ ""]*([\t;,|])", RegexOptions.IgnoreCase)]
    private static partial Regex Interval();

    [GeneratedRegex(@"^\W*ChannelTitle=", RegexOptions.IgnoreCase)]
    private static partial Regex Titles();

    // A comment opens with its channel's number, or a star for all channels.
    [GeneratedRegex(@"(?<!\S)#(?:\*|[0-9]+)(?!\S)")]
    private static partial Regex CommentMark();

    /// <summary>Joins the blocks on one clock, with the pauses between them left empty.</summary>
    private sealed class Blocks(FileProbe file)
    {
        // Our own choices. A longer pause would fill the memory with nothing.
        private const double LongestPauseS = 600;
        private const double StandInPauseS = 1;

        private readonly LabChartBlock _first = new();
        private readonly List<Event> _comments = [];
        private readonly List<Event> _spans = [];
        private readonly List<double> _timesS = [];
        private NumberTable? _table;
        private LabChartBlock? _next;
        private double[] _row = [];
        private string?[] _faults = [];
        private double[] _scales = [];
        private double _intervalS;
        private int _blockRows;

        // A time and a date may stand before the channels.
        private int LeadingColumns => _row.Length - _scales.Length;

        public void Add(RowReader rows)
        {
            if (rows.FirstCell.EndsWith('='))
            {
                _next ??= _table is null ? _first : new LabChartBlock();
                _next.Add(rows.Cells());
                return;
            }

            var table = _table ??= Begin(rows);
            var cellCount = rows.Parse(_row, _faults);
            if (_next is not null)
            {
                BeginBlock(_next, rows.Line, table.Warnings);
                _next = null;
            }

            for (var channel = 0; channel < _scales.Length; channel++)
            {
                _row[LeadingColumns + channel] *= _scales[channel];
            }

            table.Add(_row);
            _timesS.Add(Math.Round(_spans[^1].OnsetS + (_blockRows++ * _intervalS), 9));
            _spans[^1].DurationS = _blockRows * _intervalS;
            if (cellCount > _row.Length)
            {
                AddComments(string.Join(' ', rows.Cells().Skip(_row.Length)), rows.Line);
            }
        }

        public FileContent ToContent(Dialect dialect)
        {
            var table = _table ?? throw new InvalidDataException("It has no rows of numbers.");
            table.DropCutRow(dialect);
            double[] timesS = [.. _timesS.Take(table.RowCount)];
            var timing = ChannelTiming.Stated(SampleRate.OfStep(_intervalS), timesS) with { Column = timesS };
            var channels = _first.Titles.Select((title, channel) =>
                table.Channel(LeadingColumns + channel, title, _first.UnitOf(channel), timing) with
                {
                    Fault = _faults[LeadingColumns + channel],
                }).ToList();
            return new FileContent("labchart-text", LeadingColumns > 0 ? [new("Time", timesS, "s", timing), .. channels] : channels)
            {
                Signals = KnownSignals.LabelledEmg(channels),
                Events = _comments.Count == 0 && _spans.Count > 1 ? _spans : _comments,
                Warnings = [.. table.Warnings.Distinct()],
            };
        }

        private NumberTable Begin(RowReader rows)
        {
            var width = rows.Cells().Count(cell => cell != "" && !CommentMark().IsMatch(cell));
            width = Math.Min(width, rows.Cells().TakeWhile(cell => !CommentMark().IsMatch(cell)).Count());
            _intervalS = _first.IntervalS;
            Damage.Unless(_intervalS is > 1e-9 and < 1e9 && _first.Titles.Length > 0, "Its header gives no interval or channels.");
            _scales = new double[_first.Titles.Length];
            _row = new double[Math.Max(width, _scales.Length)];
            _faults = new string?[_row.Length];
            return new NumberTable(file, _row.Length);
        }

        private void BeginBlock(LabChartBlock block, int line, List<string> warnings)
        {
            if (block.IntervalS != _intervalS || !block.Titles.SequenceEqual(_first.Titles, StringComparer.OrdinalIgnoreCase))
            {
                throw file.Error($"the block at line {line} has another rate or other channels than the first; export it on its own.");
            }

            for (var channel = 0; channel < _scales.Length; channel++)
            {
                _scales[channel] = ScaleBetween(block.UnitOf(channel), _first.UnitOf(channel))
                    ?? throw file.Error($"the block at line {line} has other units than the first; export it on its own.");
            }

            _spans.Add(new Event { OnsetS = _spans.Count == 0 ? FirstTimeS() : LaterStartS(block, warnings), TrialType = "block" });
            _blockRows = 0;
        }

        private double FirstTimeS() => LeadingColumns > 0 && Math.Abs(_row[0]) < ClockText.SecondsPerDay ? _row[0] : 0;

        private double LaterStartS(LabChartBlock block, List<string> warnings)
        {
            var endS = _spans[^1].OnsetS + _spans[^1].DurationS;
            var pauseS = _spans[0].OnsetS + block.BeganS - _first.BeganS - endS;
            if (pauseS is not (>= 0 and <= LongestPauseS))
            {
                warnings.Add($"Pauses between blocks that are unknown or over {LongestPauseS} s are taken to last {StandInPauseS} s.");
                pauseS = StandInPauseS;
            }

            return Math.Round(endS + (Math.Round(pauseS.Value / _intervalS) * _intervalS), 9);
        }

        /// <summary>A voltage is written in the unit of its range, which may be changed between blocks.</summary>
        private static double? ScaleBetween(string? from, string? to) => string.Equals(from, to, StringComparison.OrdinalIgnoreCase)
            ? 1
            : Units.Convert(SignalKind.Emg, from)?.Scale / Units.Convert(SignalKind.Emg, to)?.Scale;

        private void AddComments(string text, int line)
        {
            if (!CommentMark().IsMatch(text))
            {
                throw file.Error($"line {line} has more cells than the header has channels; look for a stray separator.");
            }

            _comments.AddRange(CommentMark().Split(text).Select(comment => comment.Trim()).Where(comment => comment != "").Distinct()
                .Select(comment => new Event { OnsetS = _timesS[^1], TrialType = comment }));
        }
    }
}
