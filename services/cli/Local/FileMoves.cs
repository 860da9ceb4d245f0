namespace Biomech.Cli.Local;

/// <summary>Moves files, and can put them all back.</summary>
internal sealed class FileMoves
{
    private readonly Stack<(string From, string To)> _done = new();

    public void Move(string from, string to)
    {
        MoveMakingFolders(from, to);
        _done.Push((from, to));
    }

    public void Undo()
    {
        while (_done.TryPop(out var move))
        {
            MoveMakingFolders(move.To, move.From);
        }
    }

    private static void MoveMakingFolders(string from, string to)
    {
        new FileInfo(to).Directory?.Create();
        File.Move(from, to);
    }
}
