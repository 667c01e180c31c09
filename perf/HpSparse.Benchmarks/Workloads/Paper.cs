namespace HpSparse.Benchmarks.Workloads;

/// <summary>The published parameters, which HpSparse and every peer run with when an iteration is timed.</summary>
internal static class Paper
{
    public const double Alpha = 10;
    public const double ZapKappa = 5e-4;
    public const double Mu = 0.1;
    public const int Window = 4;
    public const double Forgetting = 0.8;

    /// <summary>
    /// 2·10⁻⁶ at M = 200. More rows mean more pulls in a pass on smaller entries, so the same κ would hold every entry at zero.
    /// </summary>
    public static double LmsKappa(int rows) => 2e-6 * Math.Pow(200.0 / rows, 1.5);
}
