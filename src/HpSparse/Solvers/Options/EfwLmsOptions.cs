namespace HpSparse;

/// <summary>Options of <see cref="EfwLmsSolver{T}"/>.</summary>
public sealed record EfwLmsOptions : LmsFamilyOptions
{
    /// <summary>The published setting: that of <see cref="LmsOptions.Paper"/>, with Q = 4 and λ = 0.8.</summary>
    public static EfwLmsOptions Paper { get; } =
        new() { Alpha = 10, Mu = 0.1, Kappa = 2e-6, Tolerance = 1e-4, JudgeEachRow = true, MaxIterations = 100_000 };

    /// <summary>
    /// Q, from 1 to 65,536: how many of the latest rows each step uses. The default is 4, which is also the fastest above 1.
    /// </summary>
    public int Window { get; init; } = 4;

    /// <summary>λ, above 0 and at most 1: each older row weighs this much less. The default is 0.8.</summary>
    public double Forgetting { get; init; } = 0.8;

    internal override void Validate()
    {
        base.Validate();
        Guard.Range(Window is >= 1 and <= 65_536, Window, "from 1 to 65536");
        Guard.Range(Forgetting is > 0 and <= 1, Forgetting, "above 0 and at most 1");
    }
}
