namespace Biomech.Simulation.Movement;

/// <summary>Where a degree of freedom goes in a task, on average over a paper's unaffected and over its affected arms.</summary>
public readonly record struct Aim(Dof Dof, double Unaffected, double Affected);
