using System.Globalization;
using System.Text.RegularExpressions;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Report.Documents;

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
        var protocol = recording?.Protocol?.Name ?? "";
        var part = recording is null ? _across : _protocols.GetValueOrDefault(protocol) ?? (_protocols[protocol] = new Part());
        part.Recordings += recording is null ? 0 : 1;

        // What one recording says twice with other numbers are two facts, and stay apart.
        foreach (var alike in methods.Distinct().GroupBy(method => (method.Step, Skeleton: Number.Replace(method.Text, "#"))))
        {
            foreach (var (occurrence, (step, text)) in alike.Index())
            {
                var key = (step, alike.Key.Skeleton, occurrence);
                (part.Statements.GetValueOrDefault(key) ?? (part.Statements[key] = new Statement(step.Split('.')[0], text))).Add(text);
            }
        }
    }

    public IEnumerable<Section> ToSection(bool withDepartures = false)
    {
        var protocols = _protocols.Where(protocol => protocol.Value.Statements.Count > 0).ToList();
        List<Block> blocks = protocols.Count > 1
            ?
            [
                .. protocols.Select(protocol =>
                    Folded(protocol.Key == "" ? "Without a protocol" : $"Protocol {protocol.Key}", Paragraphs(protocol.Value))),
                .. _across.Statements.Count == 0 ? Array.Empty<Block>() : [Folded("Across recordings", Paragraphs(_across))],
            ]
            : Paragraphs([.. protocols.Select(protocol => protocol.Value), _across]);
        if (blocks.Count == 0)
        {
            return [];
        }

        var departures = withDepartures ? Departures.Of(_protocols.Keys) : [];
        var said = _protocols.Values.Append(_across).SelectMany(part => part.Statements.Values).Select(statement => statement.First);
        var references = References.CitedIn(string.Join(' ', said.Concat(departures)));
        var version = typeof(MethodsText).Assembly.GetName().Version?.ToString(3);
        blocks.Insert(0, new Paragraph($"The analysis was run with Biomech Services {version}; Provenance gives each step's version."));
        blocks.AddRange(departures.Count == 0 ? [] : [Folded("Where we depart from the papers", [new BulletList(departures)])]);
        blocks.AddRange(references.Count == 0 ? [] : [Folded("References", [new BulletList(references)])]);
        return [new Section("Methods", blocks)];
    }

    private static Section Folded(string title, List<Block> blocks) => new(title, blocks) { Folded = true };

    private static List<Block> Paragraphs(params Part[] parts)
    {
        var paragraphs = new List<Block>();
        foreach (var service in ServiceNames.Workers)
        {
            var statements = parts.SelectMany(part => part.Statements.Values.Where(statement => statement.Service == service)
                .Select(statement => statement.Wording(part.Recordings))).ToList();
            var sentences = statements.Take(MostStatementsInAParagraph).SelectMany(text => SentenceBreak.Split(text)).Distinct();
            var more = statements.Count > MostStatementsInAParagraph ? " The recordings' own pages have further details." : "";
            paragraphs.AddRange(statements.Count == 0 ? [] : [new Paragraph(string.Join(' ', sentences) + more)]);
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
            var text = Number.Replace(first, number => _values[place++] is { Count: > 1 } values
                ? $"{values.Min:0.##########} {(values.Count == 2 ? "or" : "to")} {values.Max:0.##########}"
                : number.Value);
            var remark = string.Join("; ", new[]
            {
                _uses < recordings ? $"in {_uses} of {recordings} recordings" : "",
                text == first ? "" : "each recording's page has its own values",
            }.Where(part => part != ""));
            return remark == "" ? text : $"{text.TrimEnd('.')} ({remark}).";
        }
    }
}
