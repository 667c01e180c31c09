using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Auto;

/// <summary>
/// Whether the singular values spread as those of independent entries do. For G = AAᵀ and a random w, ‖Gw‖²/(wᵀGw) is about
/// tr G²/tr G. That is N/M + 1 for such entries, and more for a common mean, for correlated rows and for uneven ones.
/// </summary>
internal static class RowSurvey
{
    /// <summary>The share by which the ratio may differ, beyond three standard deviations of chance.</summary>
    private const double Allowance = 0.05;

    /// <summary>A lower bound on the rank, from (tr G)²/tr G²; null if the spread is not as it should be.</summary>
    public static int? RankIfRandom<T>(Atoms<T> atoms)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> w = new Buffer<T>(atoms.Rows).Padded;
        T[] correlations = new T[atoms.Columns], scratch = new T[atoms.ScratchLength];
        Probes<T>.Uniform(atoms.Rows).CopyTo(w);
        atoms.Correlate(w, correlations, scratch);
        atoms.Combine(correlations, w, scratch);

        double trace = atoms.Columns - atoms.Scales.Count(T.Zero);
        double expected = (trace / atoms.Rows) + 1, tolerance = Allowance + (3 * Math.Sqrt(2.0 / atoms.Columns));
        double ratio = Vectors<T>.Energy(w) / Vectors<T>.Energy(correlations);
        return Math.Abs((ratio / expected) - 1) <= tolerance ? (int)(trace / (expected * (1 + (2 * tolerance)))) : null;
    }
}
