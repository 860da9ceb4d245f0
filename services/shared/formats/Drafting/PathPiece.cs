namespace Biomech.Formats.Drafting;

/// <summary>What a piece of a path stands for. The roles from <see cref="Participant"/> on become fields of their name.</summary>
internal enum Role
{
    /// <summary>Not yet understood.</summary>
    Open,

    /// <summary>Spelled out in the pattern.</summary>
    Fixed,

    /// <summary>Spelled out too, and says which file of a recording this is.</summary>
    Part,

    /// <summary>Of no meaning to the study, and perhaps a person's name.</summary>
    Any,

    Participant,
    Time,
    Side,
    Condition,
    Task,
    Trial,
    Start,
}

/// <param name="Level">How many folders deep it stands.</param>
internal sealed record PathPiece(string Text, Role Role, int Level);
