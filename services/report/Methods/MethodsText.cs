using System.Globalization;
using System.Text.RegularExpressions;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Report.Documents;
using Biomech.Report.Sections;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Methods;

/// <summary>
/// Joins what the steps say that they did into one text for each protocol, with a paragraph for each service. Statements that differ
/// between recordings only in their numbers become one.
/// </summary>
internal sealed partial class MethodsText
{
    private const int MostStatementsInAParagraph = 30;

    private readonly SortedDictionary<string, Part> _protocols = new(StringComparer.Ordinal);
    private readonly Part _across = new();

    // Not the digits of a name such as target-1.
    [GeneratedRegex(@"(?<![\w.]|\p{L}-)[0-9]+(?:\.[0-9]+)?(?!\w)")]
    private static partial Regex Number { get; }

    [GeneratedRegex(@"(?<=\.) (?=\p{Lu})")]
    private static partial Regex SentenceBreak { get; }

    /// <param name="recording">Null for the steps of a participant or of the study.</param>
    public void Add(IEnumerable<(string Step, string Text)> methods, Recording? recording = null)
    {
        var part = _across;
        if (recording is not null)
        {
            part = PartOf(recording.Protocol?.Name ?? "");
            part.Recordings++;
        }

        // What one recording says twice with other numbers are two facts, and stay apart.
        foreach (var alike in methods.Distinct().GroupBy(method => (method.Step, Skeleton: Number.Replace(method.Text, "#"))))
        {
            foreach (var (occurrence, (step, text)) in alike.Index())
            {
                var key = (step, alike.Key.Skeleton, occurrence);
                if (!part.Statements.TryGetValue(key, out var statement))
                {
                    statement = new Statement(service: step.Split('.')[0], text);
                    part.Statements.Add(key, statement);
                }

                statement.Add(text);
            }
        }
    }

    public IEnumerable<Section> ToSection(bool withDepartures = false)
    {
        var blocks = ByProtocol();
        if (blocks.Count == 0)
        {
            return [];
        }

        var departures = withDepartures ? Departures.Of(_protocols.Keys) : [];
        var said = _protocols.Values.Append(_across).SelectMany(part => part.Statements.Values).Select(statement => statement.First);
        var references = References.CitedIn(string.Join(' ', said.Concat(departures)));
        var version = typeof(MethodsText).Assembly.GetName().Version?.ToString(3);
        blocks.Insert(0, new Paragraph($"The analysis was run with Biomech Services {version}; Provenance gives each step's version."));
        blocks.AddFolded("Where we depart from the papers", ListOf(departures));
        blocks.AddFolded("References", ListOf(references));
        return [new Section("Methods", blocks)];
    }

    private static Block[] ListOf(List<string> items) => items.Count == 0 ? [] : [new BulletList(items)];

    private Part PartOf(string protocol)
    {
        _protocols.TryAdd(protocol, new Part());
        return _protocols[protocol];
    }

    /// <summary>A lone protocol needs no heading.</summary>
    private List<Block> ByProtocol()
    {
        var protocols = _protocols.Where(protocol => protocol.Value.Statements.Count > 0).ToList();
        if (protocols.Count < 2)
        {
            return Paragraphs([.. protocols.Select(protocol => protocol.Value), _across]);
        }

        var blocks = new List<Block>();
        foreach (var (name, part) in protocols)
        {
            blocks.AddFolded(Wording.ProtocolTitle(name), Paragraphs(part));
        }

        blocks.AddFolded("Across recordings", Paragraphs(_across));
        return blocks;
    }

    private static List<Block> Paragraphs(params Part[] parts)
    {
        var paragraphs = new List<Block>();
        foreach (var service in ServiceNames.Workers)
        {
            var statements = parts.SelectMany(part => part.Statements.Values.Where(statement => statement.Service == service)
                .Select(statement => statement.Wording(part.Recordings))).ToList();
            var sentences = statements.Take(MostStatementsInAParagraph).SelectMany(text => SentenceBreak.Split(text)).Distinct();
            var more = statements.Count > MostStatementsInAParagraph ? " The recordings' own pages have further details." : "";
            if (statements.Count > 0)
            {
                paragraphs.Add(new Paragraph(string.Join(' ', sentences) + more));
            }
        }

        return paragraphs;
    }

    private sealed class Part
    {
        public int Recordings { get; set; }

        public OrderedDictionary<(string Step, string Skeleton, int Occurrence), Statement> Statements { get; } = [];
    }

    /// <summary>A statement, with all the values that each of its numbers took.</summary>
    private sealed class Statement(string service, string first)
    {
        private readonly List<SortedSet<double>> _values = [.. Number.Matches(first).Select(_ => new SortedSet<double>())];
        private int _uses;

        public string Service => service;

        public string First => first;

        public void Add(string text)
        {
            _uses++;
            foreach (var (values, number) in _values.Zip(Number.Matches(text)))
            {
                values.Add(double.Parse(number.ValueSpan, CultureInfo.InvariantCulture));
            }
        }

        public string Wording(int recordings)
        {
            var place = 0;
            var text = Number.Replace(first, number => InWords(_values[place++], number.Value));
            var remarks = new List<string>();
            if (_uses < recordings)
            {
                remarks.Add($"in {_uses} of {recordings} recordings");
            }

            if (text != first)
            {
                remarks.Add("each recording's page has its own values");
            }

            return remarks.Count == 0 ? text : $"{text.TrimEnd('.')} ({string.Join("; ", remarks)}).";
        }

        private static string InWords(SortedSet<double> values, string asFirstWritten) => values.Count switch
        {
            1 => asFirstWritten,
            2 => $"{values.Min:0.##########} or {values.Max:0.##########}",
            _ => $"{values.Min:0.##########} to {values.Max:0.##########}",
        };
    }
}
