namespace HpSparse.Benchmarks.Workloads;

/// <summary>The published parameters, which HpSparse and every peer run with when an iteration is timed.</summary>
internal static class Paper
{
    public const double Alpha = 10;
    public const double ZapKappa = 5e-4;
    public const double LmsKappa = 2e-6;
    public const double Mu = 0.1;
    public const int Window = 4;
    public const double Forgetting = 0.8;
}
