namespace HpSparse;

/// <summary>The outcome of one solve. No field is ever NaN.</summary>
public readonly record struct SolveResult
{
    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; init; }

    /// <summary>The iterations taken: projections for ZAP and the default solver, rows for the LMS family, columns tried for OMP.</summary>
    public int Iterations { get; init; }

    /// <summary>‖y − As‖/‖y‖; 0 if y is zero, and 1 if the input was invalid. With an intercept, ‖y − As − c‖/‖y − mean(y)‖.</summary>
    public double RelativeResidual { get; init; }

    /// <summary>
    /// How many entries of s are likely present. Null where the solver does not judge that: the paper's methods without a refit.
    /// </summary>
    public int? SupportSize { get; init; }

    /// <summary>
    /// The estimated standard deviation of the noise in one measurement,
    /// in the units of y. Null where nothing is left to estimate it from.
    /// </summary>
    public double? NoiseLevel { get; init; }

    /// <summary>
    /// The solver's own estimate of ‖ŝ − s‖/‖s‖, from 0 to 1. Null where it has none: for the paper's methods without a refit,
    /// where no measurement is left over to judge by, for a fit that leaves no residual but may not be the only one, for OMP
    /// and refits where columns have near twins, and for a picture or a recording under a wide blur without noise, or whose mean
    /// the operator cannot see.
    /// </summary>
    public double? EstimatedError { get; init; }

    /// <summary>The c of y = As + c. Null unless the options ask for an intercept. Of joint signals, the mean of theirs.</summary>
    public double? Intercept { get; init; }

    /// <summary>The imaginary part of c, where the measurements are complex. <see cref="Intercept"/> is then its real part.</summary>
    public double? ImaginaryIntercept { get; init; }

    /// <summary>Whether the status is <see cref="SolveStatus.Exact"/> or <see cref="SolveStatus.Converged"/>.</summary>
    public bool IsSolved => Status is SolveStatus.Exact or SolveStatus.Converged;
}
