using Biomech.Kinematics.Reaching;

namespace Biomech.Kinematics.Drinking;

/// <summary>The paths in the room, with z up, from which phases are found. Only the hand's is always there.</summary>
internal sealed record DrinkingPaths(PointPath Hand, PointPath? Glass = null, PointPath? Face = null, PointPath? Shoulder = null);
