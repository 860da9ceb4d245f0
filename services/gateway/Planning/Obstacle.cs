using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>Why a step cannot be computed for a recording, and how it ends if too few recordings are left.</summary>
internal sealed record Obstacle(StepStatus Status, string Message);
