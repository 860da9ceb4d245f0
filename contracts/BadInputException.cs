namespace Biomech.Contracts;

/// <summary>
/// The user's files, settings or data cannot be used. The message is one line for the user that names the place and the remedy.
/// It is never retried: while reading it ends the command, and in a step it fails that step alone.
/// </summary>
public sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
