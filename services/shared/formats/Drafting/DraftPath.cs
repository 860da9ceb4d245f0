using System.Text.RegularExpressions;

namespace Biomech.Formats.Drafting;

/// <summary>A file's path, cut into pieces by what they seem to stand for.</summary>
internal sealed partial class DraftPath
{
    public DraftPath(string path, IReadOnlyCollection<string> listedIds)
    {
        Path = path;
        var extension = System.IO.Path.GetExtension(path);
        var names = path[..^extension.Length].Split('/');
        FileLevel = names.Length - 1;
        foreach (var (level, name) in names.Index())
        {
            Pieces.Add(new PathPiece(name, Role.Open, level));
            Pieces.Add(new PathPiece(level == FileLevel ? extension : "/", Role.Fixed, level));
        }

        if (CodeIn(names, listedIds) is { } code)
        {
            Cut(Whole(code), Role.Participant);
        }

        CutMoments();
        Cut(PathGuesses.Serial(), Role.Part);
        Cut(PathGuesses.Visit(), Role.Time);
        Cut(PathGuesses.Side(), Role.Side);
        if (extension.Equals(".gt3x", StringComparison.OrdinalIgnoreCase))
        {
            Cut(PathGuesses.Wrist(), Role.Side);
        }

        // Where nothing else tells the wrists apart, the monitors' serial numbers do.
        Cut(PathGuesses.MonitorSerial(), TextOf(Role.Side) is null ? Role.Side : Role.Any);
        Cut(PathGuesses.Part(), Role.Part);
        Cut(PathGuesses.TrialWord(), Role.Fixed);
        Cut(Margin(), Role.Fixed);
        Cut(OuterNumber(), Role.Trial);
        Cut(Margin(), Role.Fixed);
    }

    public string Path { get; }

    public string Folder => Path[..(Path.LastIndexOf('/') + 1)];

    public int FileLevel { get; }

    public List<PathPiece> Pieces { get; private set; } = [];

    /// <summary>The folders above the participant that may make one code two people, such as a site's or a cohort's.</summary>
    public string Group { get; set; } = "";

    public string Person => $"{Group}/{TextOf(Role.Participant)}".ToUpperInvariant();

    /// <summary>Whose visit and arm it is of.</summary>
    public string Place => $"{Person}/{TextOf(Role.Time)}/{SideKey}".ToUpperInvariant();

    /// <summary>The initial of a word for a side, or a monitor's whole serial number.</summary>
    private string? SideKey => TextOf(Role.Side) is { } side && PathGuesses.MonitorSerial().IsMatch(side) ? side : TextOf(Role.Side)?[..1];

    /// <summary>Its fields by name, in the order of their roles. A second text of one role is numbered, as in <c>trial2</c>.</summary>
    public List<(string Field, string Text)> Fields =>
    [
        .. Pieces.Where(piece => piece.Role >= Role.Participant).OrderBy(piece => piece.Role)
            .Select(piece => (FieldOf(piece), piece.Text)).DistinctBy(entry => entry.Item1),
    ];

    /// <summary>Equal for the files of one recording.</summary>
    public string RecordingKey => Place + string.Concat(Fields
        .Where(entry => entry.Field is not ("participant" or "time" or "side")).Select(entry => $"/{entry}".ToUpperInvariant()));

    public string Template => Stars().Replace(
        string.Concat(Pieces.Select(piece => piece.Role switch
        {
            Role.Any => "*",
            >= Role.Participant => $"{{{FieldOf(piece)}}}",
            _ => piece.Text,
        })),
        "*");

    /// <summary>The words that say which file of its recording this is.</summary>
    public string PartName => string.Join(' ', Pieces.Where(piece => piece.Role == Role.Part).Select(piece => piece.Text));

    public string? TextOf(Role role) => Pieces.Find(piece => piece.Role == role)?.Text;

    /// <summary>Equal for the pieces of different paths that stand in the same place of one layout.</summary>
    public string SlotOf(int index) => string.Concat(
        Pieces.Take(index).Select(piece => piece.Role is Role.Fixed or Role.Part ? piece.Text.ToUpperInvariant() : "?"));

    public void Assign(int index, Role role) => Pieces[index] = Pieces[index] with { Role = role };

    public void Assign(Predicate<PathPiece> which, Role role) =>
        Pieces = Pieces.ConvertAll(piece => which(piece) ? piece with { Role = role } : piece);

    /// <summary>How many pieces a number right after this one takes, with its separator; 0 without such a number.</summary>
    public int NumberAfter(int index) => Pieces.Skip(index + 1).TakeWhile(piece => piece.Text != "/").ToList() switch
    {
        [{ Role: Role.Trial }, ..] => 1,
        [{ Role: Role.Fixed, Text: "_" or "-" or " " }, { Role: Role.Trial }, ..] => 2,
        _ => 0,
    };

    /// <summary>Makes a word and the number after it one piece, as in <c>volunteer_03</c>.</summary>
    public void JoinNumber(int index)
    {
        var count = NumberAfter(index);
        Pieces[index] = Pieces[index] with { Text = string.Concat(Pieces.GetRange(index, count + 1).Select(piece => piece.Text)) };
        Pieces.RemoveRange(index + 1, count);
    }

    /// <summary>Makes the words before a task's name a piece of their own, where they are to have a role.</summary>
    public void CutBeforeTask(Func<string, bool> isWanted, Role role) => Pieces =
    [
        .. Pieces.SelectMany(piece => piece.Role == Role.Open && BeforeTask(piece.Text) is { } words && isWanted(words)
            ? [piece with { Text = words, Role = role }, .. Split(piece with { Text = piece.Text[words.Length..] }, Margin(), Role.Fixed)]
            : new[] { piece }),
    ];

    public static string? BeforeTask(string text)
    {
        var start = PathGuesses.Task().Match(text).Index;
        var words = text[..start].TrimEnd(' ', '_', '-', '.');
        return words != "" && words.Length < start ? words : null;
    }

    private static Regex Whole(string text) => new(PathGuesses.Start + Regex.Escape(text) + PathGuesses.End, RegexOptions.IgnoreCase);

    /// <summary>The outermost listed id or code. A listed number counts only at the start of a name, where it numbers no trial.</summary>
    private static string? CodeIn(string[] names, IReadOnlyCollection<string> listedIds)
    {
        foreach (var (level, name) in names.Index())
        {
            var listed = listedIds.Where(id => name.Contains(id, StringComparison.OrdinalIgnoreCase))
                .Where(id => Whole(id).Match(name) is { Success: true } found && (found.Index == 0 || !id.All(char.IsAsciiDigit)))
                .MaxBy(id => id.Length);
            var isOwnCode = level < names.Length - 1 && PathGuesses.FolderCode().IsMatch(name) && !PathGuesses.Visit().IsMatch(name)
                && !PathGuesses.TrialWord().IsMatch(name) && !PathGuesses.Part().IsMatch(name) && !PathGuesses.Group().IsMatch(name)
                && !PathGuesses.Task().IsMatch(name) && (level == 0 || char.IsLetter(name[0]))
                && (char.IsLetter(name[0]) || !names.Skip(level + 1).Any(PathGuesses.ParticipantCode().IsMatch));
            var usual = listed is null && PathGuesses.PairedCode().IsMatch(name) ? PathGuesses.PairedCode() : PathGuesses.ParticipantCode();
            var code = isOwnCode ? name : usual.Match(name).Value;
            if (new[] { listed, code }.MaxBy(text => text?.Length ?? 0) is { Length: > 0 } longest)
            {
                return longest;
            }
        }

        return null;
    }

    private static IEnumerable<PathPiece> Split(PathPiece piece, Regex words, Role role)
    {
        var end = 0;
        var pieces = new List<PathPiece>();
        foreach (Match word in words.Matches(piece.Text))
        {
            pieces.Add(piece with { Text = piece.Text[end..word.Index] });
            pieces.Add(piece with { Text = word.Value, Role = role });
            end = word.Index + word.Length;
        }

        return pieces.Append(piece with { Text = piece.Text[end..] }).Where(part => part.Text != "");
    }

    private string FieldOf(PathPiece piece)
    {
        var texts = Pieces.Where(other => other.Role == piece.Role).Select(other => other.Text.ToUpperInvariant()).Distinct().ToList();
        var place = texts.IndexOf(piece.Text.ToUpperInvariant());
        return $"{piece.Role}{(place == 0 ? "" : place + 1)}".ToLowerInvariant();
    }

    private void Cut(Regex words, Role role) =>
        Pieces = [.. Pieces.SelectMany(piece => piece.Role == Role.Open ? Split(piece, words, role) : [piece])];

    /// <summary>Each number of a date and time is a piece, so that a pattern can tell where they end.</summary>
    private void CutMoments()
    {
        IEnumerable<PathPiece> Numbers(PathPiece moment)
        {
            var parts = Split(moment with { Role = Role.Fixed }, Number(), Role.Start).ToList();
            var hasFraction = PathGuesses.Moment().Match(moment.Text).Groups["fraction"].Success;
            return hasFraction ? [.. parts[..^1], parts[^1] with { Role = Role.Any }] : parts;
        }

        Cut(PathGuesses.Moment(), Role.Start);
        Pieces = [.. Pieces.SelectMany(piece => piece.Role == Role.Start ? Numbers(piece) : [piece])];
    }

    [GeneratedRegex(@"^[^\p{L}0-9]+|[^\p{L}0-9]+$")]
    private static partial Regex Margin();

    [GeneratedRegex(@"^[0-9]+(?!\p{L}|[0-9])|[0-9]+$")]
    private static partial Regex OuterNumber();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex(@"\*([-_.: T]*\*)+")]
    private static partial Regex Stars();
}
