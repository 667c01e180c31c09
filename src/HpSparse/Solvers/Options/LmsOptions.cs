namespace HpSparse;

/// <summary>Options of <see cref="LmsSolver{T}"/>.</summary>
public sealed record LmsOptions : LmsFamilyOptions
{
    /// <summary>
    /// The published setting, for signals of unit length and entries of A with variance 1/M: α = 10, μ = 0.1, κ = 2·10⁻⁶,
    /// ε = 10⁻⁴ on each row and at most 100,000 rows.
    /// </summary>
    public static LmsOptions Paper { get; } =
        new() { Alpha = 10, Mu = 0.1, Kappa = 2e-6, Tolerance = 1e-4, JudgeEachRow = true, MaxIterations = 100_000 };
}
