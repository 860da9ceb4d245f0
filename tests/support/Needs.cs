namespace Biomech.Testing;

/// <summary>The trait of tests that <c>tests/run quick</c> leaves out: <c>[Trait(Needs.Trait, Needs.Server)]</c>.</summary>
public static class Needs
{
    public const string Trait = "Needs";

    /// <summary>RabbitMQ or MongoDB.</summary>
    public const string Server = "Server";

    public const string Browser = "Browser";
}
