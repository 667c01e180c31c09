using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>Counts a fill's iterations, and applies its limits.</summary>
internal interface IWatch
{
    Limits Limits { get; }

    /// <summary>Takes note of an iteration, and tells whether there may be another.</summary>
    bool GoesOn(double relativeStep);
}
