namespace HpSparse;

/// <summary>Options of <see cref="NlmsSolver{T}"/>.</summary>
public sealed record NlmsOptions : LmsFamilyOptions
{
    /// <summary>
    /// The published recursion and stop rule. The paper prints no parameters for it, so these are those of
    /// <see cref="LmsOptions.Paper"/>, with the μ = 0.5 that makes the same step at 200×1000, and β = 0.01.
    /// </summary>
    public static NlmsOptions Paper { get; } =
        new() { Alpha = 10, Mu = 0.5, Beta = 0.01, Kappa = 2e-6, Tolerance = 1e-4, JudgeEachRow = true, MaxIterations = 100_000 };

    /// <summary>β, at least 0: added to each row's squared length. By default 0; zero rows take no step.</summary>
    public double? Beta { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Guard.NotNegative(Beta);
    }
}
