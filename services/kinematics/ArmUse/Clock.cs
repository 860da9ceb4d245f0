namespace Biomech.Kinematics.ArmUse;

/// <summary>Lengths of time, in seconds.</summary>
internal static class Clock
{
    public const int Minute = 60;
    public const int Hour = 60 * Minute;
    public const int Day = 24 * Hour;

    /// <summary>The second of the day, for a time before or after that day too.</summary>
    public static double OfDay(double seconds) => seconds - (Day * Math.Floor(seconds / Day));
}
