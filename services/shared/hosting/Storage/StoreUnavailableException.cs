namespace Biomech.Hosting.Storage;

/// <summary>The store cannot be reached or written just now. Unlike bad input, this is worth retrying.</summary>
public sealed class StoreUnavailableException(string message, Exception cause) : Exception(message, cause);
