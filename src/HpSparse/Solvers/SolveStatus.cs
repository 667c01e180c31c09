namespace HpSparse;

/// <summary>How a solve ended. Only <see cref="Exact"/> and <see cref="Converged"/> are successes.</summary>
public enum SolveStatus
{
    /// <summary>No solve has filled in this result.</summary>
    None,

    /// <summary>
    /// The residual is at rounding level on clearly fewer columns than the rank of A, and the fit has no rival: no other is as
    /// sparse, or where both A and s hold tied values such as ones, no other has as small an l1 norm.
    /// </summary>
    Exact,

    /// <summary>The solver settled. <see cref="SolveResult.EstimatedError"/> tells how far the estimate may be from the signal.</summary>
    Converged,

    /// <summary>The iteration had not settled at its limit. The estimate is the last one.</summary>
    IterationLimit,

    /// <summary>The time limit passed. The estimate is the last one.</summary>
    TimeLimit,

    /// <summary>The call was cancelled. The estimate is the last one.</summary>
    Cancelled,

    /// <summary>
    /// The iteration grew without bound, or the answer is too large for the precision. The estimate is finite but useless.
    /// </summary>
    Diverged,

    /// <summary>
    /// A measurement that is not marked as lost, or the starting estimate, holds a NaN or an infinity. The output was not touched.
    /// </summary>
    InvalidInput,

    /// <summary>A weight is negative, NaN or infinite. The output was not touched.</summary>
    InvalidWeights,

    /// <summary>Every measurement is lost or clipped, or an intercept takes all that are not. The output was not touched.</summary>
    NoMeasurements,
}
