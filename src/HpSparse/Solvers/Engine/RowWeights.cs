using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// The linear map that makes uneven noise white, and drops the rows that a fit must not see. Least squares on P·A and P·y is weighted
/// least squares. P is diagonal unless an intercept is fitted, which it then fits anew. The default value changes nothing.
/// </summary>
/// <param name="roots">The square root of each measurement's weight.</param>
/// <param name="scratch">As long.</param>
/// <param name="centring">What the intercept has done to A.</param>
internal readonly struct RowWeights<T>(Memory<T> roots, Memory<T> scratch, Centring<T> centring)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool IsIdentity => roots.IsEmpty;

    public bool IsDiagonal => centring.Parts == 0;

    /// <summary>How many rows are dropped. A clipped row that says little counts as dropped in part.</summary>
    public int Dropped { get; init; } = roots.Span.Count(T.Zero);

    /// <summary>Whether joint signals all have the same weights.</summary>
    public bool IsShared => IsIdentity || roots.Span[SignalLength..].SequenceEqual(roots.Span[..^SignalLength]);

    private int SignalLength => roots.Length / centring.Signals;

    /// <summary>Those of one of several joint signals.</summary>
    public RowWeights<T> OfSignal(int signal) => IsIdentity
        ? this
        : new(roots.Slice(signal * SignalLength, SignalLength), scratch[..SignalLength], centring with { Signals = 1 });

    /// <summary>P·vector, in place. What follows its rows is left alone.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Span<T> vector)
    {
        if (IsDiagonal)
        {
            Vectors<T>.Multiply(roots.Span, vector[..roots.Length], vector);
            return;
        }

        vector[..(roots.Length - centring.Count)].CopyTo(scratch.Span);
        centring.Expand(scratch.Span);
        OfUncentred(scratch.Span).CopyTo(vector);
    }

    /// <summary>Pᵀ·vector, in place.</summary>
    [MethodImpl(Jit.Hot)]
    public void ApplyAdjoint(Span<T> vector)
    {
        if (IsDiagonal)
        {
            Apply(vector);
            return;
        }

        vector[..(roots.Length - centring.Count)].CopyTo(scratch.Span);
        centring.Expand(scratch.Span, roots.Span);
        Vectors<T>.Multiply(roots.Span, scratch.Span, scratch.Span);
        centring.Contrast(scratch.Span).CopyTo(vector);
    }

    /// <summary>Writes the contrasts of a vector that has random signs on the dropped rows, and zeros on the others.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopySignsOfDropped(Span<T> vector, int draw)
    {
        Span<T> signs = scratch.Span, kept = roots.Span;
        for (int row = 0; row < signs.Length; row++)
        {
            uint bits = BitOperations.Crc32C(0, unchecked((ulong)row * 0x9E3779B97F4A7C15));
            signs[row] = kept[row] != T.Zero ? T.Zero : ((bits >> draw) & 1) == 0 ? T.One : -T.One;
        }

        centring.Contrast(signs).CopyTo(vector);
    }

    /// <summary>As <see cref="Apply"/>, for all M measurements. The result takes the place of the first of them.</summary>
    public Span<T> OfUncentred(Span<T> y)
    {
        Vectors<T>.Multiply(roots.Span, y, y);
        return centring.Contrast(y, roots.Span);
    }
}
