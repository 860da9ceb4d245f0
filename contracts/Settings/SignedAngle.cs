namespace Biomech.Contracts.Settings;

/// <summary>An angle as a setting names it, where a leading minus reverses its direction.</summary>
public sealed record SignedAngle(string Name, int Sign)
{
    public static SignedAngle Parse(string setting) => new(setting.TrimStart('-'), setting.StartsWith('-') ? -1 : 1);
}
