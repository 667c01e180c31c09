namespace HpSparse;

/// <summary>Options of <see cref="ZapSolver{T}"/>.</summary>
public sealed record ZapOptions : AttractionOptions
{
    /// <summary>The published setting, for signals of unit length: α = 10, κ = 5·10⁻⁴, ε = 10⁻⁴ and at most 1,000 iterations.</summary>
    public static ZapOptions Paper { get; } = new() { Alpha = 10, Kappa = 5e-4, Tolerance = 1e-4, MaxIterations = 1000 };
}
