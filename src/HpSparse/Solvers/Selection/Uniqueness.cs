using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>
/// Proves that the refitter's latest exact fit has no rival. For values in general position, a rival needs another column
/// inside the support's span. Values that are tied, such as counts or ones, can also coincide by arithmetic if the entries
/// of A are tied too; then the fit must be the only minimiser of the l1 norm.
/// </summary>
internal sealed class Uniqueness<T>(Refitter<T> refitter)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A column outside the span passes for one inside it, in this many trials running, only if it is very near.</summary>
    private const int Trials = 5;

    private readonly Design<T> _design = refitter.Design;
    private readonly DualCertificate<T>? _certificate = refitter.Design.IsInGeneralPosition ? null : new(refitter.Design.Balanced);
    private readonly bool[] _isSuspect = new bool[refitter.Design.Columns];

    public int Rank => _design.Rank;

    /// <summary>A unit column this close to the span lies in it.</summary>
    private static double Near => 4 * Math.Sqrt(Real<T>.Epsilon);

    /// <summary>False too if the limits ended the proof.</summary>
    public bool IsProved(in Fit fit, in Limits limits) =>
        refitter.HasIndependentColumns(limits) && SpansNoOtherColumn(limits) && IsNoCoincidence(fit, limits);

    /// <summary>A column in the span is orthogonal to what the span leaves of every random vector; others are so only now and then.</summary>
    [MethodImpl(Jit.Hot)]
    private bool SpansNoOtherColumn(in Limits limits)
    {
        ReadOnlySpan<T> s = refitter.Candidate, scales = _design.Balanced.Scales;
        Span<bool> isSuspect = _isSuspect;
        for (int column = 0; column < s.Length; column++)
        {
            isSuspect[column] = s[column] == T.Zero && scales[column] > T.Zero;
        }

        for (int trial = 0; trial < Trials && isSuspect.Contains(true) && limits.Reached is null; trial++)
        {
            ReadOnlySpan<T> products = refitter.CorrelateRemainder(_design.Probes.AsSpan(trial, _design.Balanced.Rows), Near, limits);
            for (int column = 0; column < products.Length; column++)
            {
                isSuspect[column] &= !(T.Abs(products[column]) > Real<T>.From(Near));
            }
        }

        return !isSuspect.Contains(true);
    }

    private bool IsNoCoincidence(in Fit fit, in Limits limits)
    {
        if (_certificate is null || GeneralPosition<T>.OfValues(Sizes()))
        {
            return true;
        }

        // Beyond half the rank, a sparser fit with a larger l1 norm is too likely.
        return 2 * fit.Support <= Rank && _certificate.Exists(refitter.Candidate, refitter.Spare, refitter.Scratch, limits);
    }

    [MethodImpl(Jit.Hot)]
    private Span<T> Sizes()
    {
        Span<T> sizes = refitter.Spare;
        int count = 0;
        foreach (T value in refitter.Candidate)
        {
            if (value != T.Zero)
            {
                sizes[count++] = T.Abs(value);
            }
        }

        return sizes[..count];
    }
}
