namespace HpSparse.Solvers.LeastSquares;

/// <summary>A least-squares fit on one support. Its energies are shares of ‖y‖², so they have no units.</summary>
/// <param name="Support">The number of columns.</param>
/// <param name="Positives">How many of their values are above zero.</param>
/// <param name="Misfit">The squared residual.</param>
/// <param name="WeakestLoss">How much that would rise without the least useful column.</param>
/// <param name="Sensitivity">‖ŝ − s‖²/‖ŝ‖² for each unit of noise variance, from the trace of the fit's covariance.</param>
internal readonly record struct Fit(int Support, int Positives, double Misfit, double WeakestLoss, double Sensitivity);
