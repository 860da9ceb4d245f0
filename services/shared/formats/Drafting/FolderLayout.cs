namespace Biomech.Formats.Drafting;

/// <summary>Settles what the open pieces of a folder's paths stand for, by comparing the paths and what their files hold.</summary>
internal static class FolderLayout
{
    /// <param name="tables">The paths of events tables.</param>
    /// <returns>The people who are known only by a word that may be their name.</returns>
    public static HashSet<string> Settle(Dictionary<DraftPath, FileSketch> files, List<DraftPath> tables)
    {
        List<DraftPath> paths = [.. files.Keys, .. tables];
        foreach (var (path, _) in files.Where(file => file.Value.LoneChannel is not null))
        {
            path.Assign(piece => piece.Level == path.FileLevel && piece.Role is Role.Open or Role.Side or Role.Trial, Role.Part);
        }

        var uncoded = paths.FindAll(path => path.TextOf(Role.Participant) is null);
        FindPeople(uncoded);
        paths.ForEach(FixGroup);
        HideNames(paths);
        foreach (var beside in files.GroupBy(file => (file.Key.Folder, file.Key.Place)))
        {
            FindParts([.. beside]);
        }

        FindTasks(paths);
        HideMoments(paths);
        return [.. uncoded.Select(path => path.Person)];
    }

    private static bool IsTask(PathPiece piece) => PathGuesses.Task().IsMatch(piece.Text);

    private static bool IsCohort(PathPiece piece) => piece.Role == Role.Open && PathGuesses.Cohort().IsMatch(piece.Text);

    /// <summary>Without a code, each unknown folder or word is someone else. One person split in two shows; two merged do not.</summary>
    private static void FindPeople(List<DraftPath> paths)
    {
        static IEnumerable<string> Slots(DraftPath path, Func<PathPiece, bool> which) => path.Pieces.Index()
            .Where(piece => piece.Item.Role == Role.Open && which(piece.Item)).Select(piece => path.SlotOf(piece.Index));

        // What stands beside a pose is a task, whatever it is called.
        var taskSlots = paths.SelectMany(path => Slots(path, piece => PathGuesses.Pose().IsMatch(piece.Text))).ToHashSet();
        foreach (var path in paths)
        {
            path.CutBeforeTask(_ => !Slots(path, IsTask).Any(taskSlots.Contains), Role.Open);
            var unknown = path.Pieces.Index().Where(piece => piece.Item.Role == Role.Open && !IsTask(piece.Item)
                && !PathGuesses.Group().IsMatch(piece.Item.Text) && !taskSlots.Contains(path.SlotOf(piece.Index))).ToList();
            var inFolders = unknown.FindAll(piece => piece.Item.Level < path.FileLevel);
            var numbered = path.Pieces.Index().Where(piece => piece.Item.Role == Role.Trial && IsWholeName(path, piece.Index));
            var ofCohort = path.Pieces.Index().Where(piece => IsCohort(piece.Item) && path.NumberAfter(piece.Index) > 0);
            var (index, word) = inFolders.TakeLast(1).Concat(ofCohort).Concat(unknown).Concat(numbered).FirstOrDefault();
            if (word is not null)
            {
                path.JoinNumber(index);
                var person = path.Pieces[index];
                path.Assign(piece => piece.Role == person.Role && piece.Text == person.Text, Role.Participant);
            }
        }
    }

    private static bool IsWholeName(DraftPath path, int index) =>
        path.Pieces.Count(piece => piece.Level == path.Pieces[index].Level) == 2;

    private static void FixGroup(DraftPath path)
    {
        var level = path.Pieces.Find(piece => piece.Role == Role.Participant)?.Level ?? 0;
        bool IsUnknown(PathPiece piece) => piece.Role == Role.Open && piece.Level < level && !IsTask(piece);
        var levels = path.Pieces.Where(IsUnknown).Select(piece => piece.Level).ToHashSet();
        var beforeCode = path.Pieces.Take(path.Pieces.FindIndex(piece => piece.Role == Role.Participant)).ToList();
        bool IsGroup(PathPiece piece) => (levels.Contains(piece.Level) && piece.Role is Role.Open or Role.Trial)
            || (IsCohort(piece) && beforeCode.Contains(piece));
        path.Group = string.Join('-', path.Pieces.Where(IsGroup).Select(piece => piece.Text));
        path.Assign(IsGroup, Role.Fixed);
    }

    /// <summary>Words that only one of several people has, beside their code or before a task, may be their name.</summary>
    private static void HideNames(List<DraftPath> paths)
    {
        if (paths.DistinctBy(path => path.Person).Count() < 2)
        {
            return;
        }

        var owners = paths.SelectMany(path => path.Pieces.Select(piece => (Words: DraftPath.BeforeTask(piece.Text), path.Person)))
            .Distinct().ToLookup(use => use.Words, StringComparer.OrdinalIgnoreCase);
        paths.ForEach(path => path.CutBeforeTask(words => owners[words].Count() == 1, Role.Any));
    }

    /// <summary>Files side by side that hold different signals were recorded together, whatever else their names say.</summary>
    private static void FindParts(List<KeyValuePair<DraftPath, FileSketch>> beside)
    {
        static List<PathPiece> Rest(DraftPath path) =>
            path.Pieces.FindAll(piece => piece.Level == path.FileLevel && piece.Role is Role.Open or Role.Trial);
        static bool Clash(KeyValuePair<DraftPath, FileSketch> first, KeyValuePair<DraftPath, FileSketch> second) =>
            first.Value.Signals.Overlaps(second.Value.Signals)
            && (!first.Value.NeedsSensor || first.Value.IsDailyWear
                || (first.Key.PartName == second.Key.PartName && !first.Value.RanWith(second.Value)));

        var rests = beside.ConvertAll(file => Rest(file.Key));
        var hasClash = beside.Index().Any(first => beside.Skip(first.Index + 1).Any(second => Clash(first.Item, second)));
        if (hasClash || rests.Exists(rest => rest.Exists(IsTask)) || beside[0].Key.TextOf(Role.Participant) is null)
        {
            return;
        }

        bool IsShared(PathPiece piece) => rests.TrueForAll(rest => rest.Contains(piece));
        foreach (var (file, rest) in beside.Zip(rests))
        {
            file.Key.Assign(piece => rest.Contains(piece) && !IsShared(piece), Role.Part);
        }
    }

    /// <summary>An open piece is a task or a condition if it sounds like one, or if it tells the recordings of one visit apart.</summary>
    private static void FindTasks(List<DraftPath> paths)
    {
        var open = paths.SelectMany(path => path.Pieces.Index().Where(piece => piece.Item.Role == Role.Open)
            .Select(piece => (Path: path, piece.Index, Piece: piece.Item, Slot: path.SlotOf(piece.Index)))).ToList();
        var hasSeveralPeople = paths.DistinctBy(path => path.Person).Count() > 1;
        foreach (var slot in open.GroupBy(use => use.Slot))
        {
            var tellsApart = slot.GroupBy(use => use.Path.Place, use => use.Piece.Text).Any(texts => texts.Distinct().Count() > 1);
            var isShared = slot.DistinctBy(use => use.Piece.Text).Count() == 1
                && (!hasSeveralPeople || slot.DistinctBy(use => use.Path.Person).Count() > 1);
            var role = (slot.Any(use => IsTask(use.Piece)), tellsApart, isShared) switch
            {
                (true, _, _) => Role.Task,
                (_, true, _) => Role.Condition,
                (_, _, true) => Role.Fixed,
                _ => Role.Any,
            };
            foreach (var use in slot)
            {
                use.Path.Assign(use.Index, role);
            }
        }

        // Recordings that nothing else names are more often of different tasks than of one task under different conditions.
        foreach (var path in paths.Where(path => path.TextOf(Role.Task) is null))
        {
            var last = path.Pieces.FindLast(piece => piece.Role == Role.Condition);
            path.Assign(piece => piece == last, Role.Task);
        }
    }

    /// <summary>A date is kept only where nothing else tells two recordings apart.</summary>
    private static void HideMoments(List<DraftPath> paths)
    {
        static string Undated(DraftPath path) =>
            string.Concat(path.Pieces.Where(piece => piece.Role is not (Role.Start or Role.Any)).Select(piece => piece.Text));

        var dated = paths.FindAll(path => path.TextOf(Role.Start) is not null);
        var needed = dated.GroupBy(Undated).Where(alike => alike.Count() > 1).Select(alike => alike.First().FileLevel).ToHashSet();
        dated.FindAll(path => !needed.Contains(path.FileLevel)).ForEach(path => path.Assign(piece => piece.Role == Role.Start, Role.Any));
    }
}
