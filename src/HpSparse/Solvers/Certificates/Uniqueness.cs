using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Certificates;

/// <summary>
/// Proves that the refitter's latest exact fit has no rival. For values in general position, a rival needs another column
/// inside the support's span. Values that are tied, such as counts or ones, can also coincide by arithmetic if the entries
/// of A are tied too; then the fit must be the only minimiser of the l1 norm.
/// </summary>
internal sealed class Uniqueness<T>(Refitter<T> refitter) : IUniqueness<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column outside the span passes for one inside it, in this many trials running, only if it is very near.</summary>
    private const int Trials = 8;

    /// <summary>A support is tiny if the rank is this many times its size.</summary>
    private const int Tiny = 8;

    /// <summary>A column is clear of the residual if it explains this many times as much, and near the span within this distance.</summary>
    private const double ClearGap = 1e8, Neighbourly = 0.1;

    /// <summary>This many measurements are enough to show their variety.</summary>
    private const int MostMeasurements = 1024;

    private readonly Design<T> _design = refitter.Design;
    private readonly DualCertificate<T> _certificate = new(refitter.Design.Rows, refitter.Design.Columns);
    private readonly bool[] _isSuspect = new bool[refitter.Design.Columns];
    private readonly T[] _measurementSizes = new T[Math.Min(refitter.Design.Rows, MostMeasurements)];

    /// <summary>
    /// Whether the latest proof leaves it worth looking for a sparser fit. The l1 norm can prefer many small values to a few
    /// large ones, which shows in unequal sizes, and happens only on supports that are not tiny.
    /// </summary>
    public bool MayHaveSparserFit { get; private set; }

    /// <summary>A unit column this close to the span lies in it.</summary>
    private static double Near => 4 * Math.Sqrt(Real<T>.Epsilon);

    public bool IsProved(in Fit fit, Measurements<T> y, in Limits limits) =>
        refitter.HasIndependentColumns(limits) && SpansNoOtherColumn(Margin(fit), limits) && IsNoCoincidence(fit, y, limits);

    /// <summary>
    /// A column in the span is orthogonal to what the span leaves of every random vector; others are so only now and then.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool SpansNoOtherColumn(double margin, in Limits limits)
    {
        ReadOnlySpan<T> scales = refitter.ExactAtoms.Scales;
        Span<bool> isSuspect = _isSuspect;
        T near = Real<T>.From(margin);
        for (int column = 0; column < scales.Length; column++)
        {
            isSuspect[column] = !refitter.Uses(column) && scales[column] > T.Zero;
        }

        for (int trial = 0; trial < Trials && isSuspect.Contains(true) && limits.Reached is null; trial++)
        {
            ReadOnlySpan<T> probe = _design.Probes.AsSpan(trial, refitter.ExactAtoms.Rows);
            ReadOnlySpan<T> products = refitter.CorrelateRemainder(probe, margin, limits);
            for (int column = 0; column < products.Length; column++)
            {
                isSuspect[column] &= !(T.Abs(products[column]) > near);
            }
        }

        return !isSuspect.Contains(true);
    }

    /// <summary>
    /// How far from the span every other column must be. Under a blur, a wrong cluster and ever fainter neighbours can fit any
    /// cluster to rounding. So a fit whose weakest column is not far above its residual must have no column even near its span.
    /// </summary>
    private static double Margin(in Fit fit) => fit.WeakestLoss > ClearGap * fit.Misfit ? Near : Neighbourly;

    private bool IsNoCoincidence(in Fit fit, Measurements<T> y, in Limits limits)
    {
        MayHaveSparserFit = false;
        if (_design.IsInGeneralPosition)
        {
            return true;
        }

        Span<T> values = Sizes(refitter.Candidate, refitter.Spare);
        if (GeneralPosition<T>.OfValues(values) && GeneralPosition<T>.OfMeasurements(Sizes(y.Span, _measurementSizes), fit.Support))
        {
            return true;
        }

        int rank = y.RankLeft(_design.Rank);
        MayHaveSparserFit = Tiny * fit.Support > rank && Real<T>.ToDouble(values[0] / values[^1]) < 1 - Near;

        // Beyond half the rank, a sparser fit with a larger l1 norm is too likely.
        return 2 * fit.Support <= rank
            && _certificate.Exists(refitter.ExactAtoms, refitter.Candidate, refitter.Spare, refitter.Scratch, limits);
    }

    /// <summary>The sizes of the values that are not zero; of an even sample of them if there is no room for all.</summary>
    [MethodImpl(Jit.Hot)]
    private static Span<T> Sizes(ReadOnlySpan<T> values, Span<T> sizes)
    {
        int stride = 1 + (Math.Max(0, values.Length - values.Count(T.Zero) - 1) / sizes.Length), seen = 0, count = 0;
        foreach (T value in values)
        {
            if (T.Abs(value) > T.Zero && seen++ % stride == 0)
            {
                sizes[count++] = T.Abs(value);
            }
        }

        return sizes[..count];
    }
}
