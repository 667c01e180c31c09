using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Peers;

/// <summary>NWaves' plain NLMS, which has single precision only.</summary>
internal static class NWavesPeer
{
    public const float Mu = 0.5f;
    public const float Beta = 1;

    /// <summary>Timed per sample; the answer is the error signal.</summary>
    public static Workload Filter(Echo<float> echo)
    {
        var errors = new float[echo.Input.Length];
        return new Workload(Run, errors.Length, () => Workload.Widen<float>(errors));

        void Run()
        {
            // NWaves normalises by twice the input's energy, so it needs doubled parameters to take the textbook's step.
            var filter = new NWaves.Filters.Adaptive.NlmsFilter(Echo<float>.Taps, 2 * Mu, 2 * Beta);
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i] = echo.Desired[i] - filter.Process(echo.Input[i], echo.Desired[i]);
            }
        }
    }
}
