namespace Biomech.Contracts.Vocabulary;

/// <summary>The works that terms are taken from.</summary>
public static class Sources
{
    /// <summary>A definition of our own, which the manual's method pages give.</summary>
    public const string Biomech = "Biomech Services";

    public const string Wu2005 = "Wu et al. (2005)";
}
