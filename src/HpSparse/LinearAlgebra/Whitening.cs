using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>The left factor of A = L·Q, which turns As = y into Qs = b.</summary>
internal abstract class Whitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public abstract int ScratchLength { get; }

    /// <summary>Writes b·2⁻ᵉ, of about unit size, and returns e.</summary>
    public abstract int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch);

    /// <summary>y = L·b, overwriting b.</summary>
    public abstract void Colour(Span<T> b, Span<T> y, Span<T> scratch);

    /// <summary>The same, where four digits of the largest entry are enough.</summary>
    public virtual void ColourRoughly(Span<T> b, Span<T> y, Span<T> scratch) => Colour(b, y, scratch);

    /// <summary>b += L⁻¹y to four digits, if there is a quick way to.</summary>
    public virtual bool TryAddRoughly(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch) => false;
}

/// <summary>For L = UΣ, whose columns are orthogonal.</summary>
/// <param name="vectors">One column of L in each row, divided by its scale.</param>
/// <param name="scales">Those scales.</param>
internal abstract class SpectralWhitening<T>(Matrix<T> vectors, T[] scales) : Whitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Matrix<T> Directions => vectors;

    public ReadOnlySpan<T> Scales => scales;

    public sealed override void Colour(Span<T> b, Span<T> y, Span<T> scratch)
    {
        y.Clear();
        Vectors<T>.Multiply(b, scales, b);
        RowProducts<T>.AddTransposed(vectors, T.One, b, y);
    }
}

/// <summary>For a well-conditioned A, by the eigenvectors of AAᵀ, each divided by the square root of its eigenvalue.</summary>
internal sealed class GentleWhitening<T> : SpectralWhitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CoarseMatrix<T> _inverse;
    private readonly CoarseMatrix<T> _transposed;

    public GentleWhitening(Matrix<T> scaledVectors, T[] values)
        : base(scaledVectors, values) => (_inverse, _transposed) = (new(scaledVectors), new(scaledVectors.Transpose()));

    public override int ScratchLength => Directions.Rows;

    public override int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
    {
        RowProducts<T>.Multiply(Directions, y, b);
        return Scaling<T>.Normalize(b, b);
    }

    public override void ColourRoughly(Span<T> b, Span<T> y, Span<T> scratch)
    {
        y.Clear();
        Vectors<T>.Multiply(b, Scales, b);
        _transposed.AddProduct(b, y, scratch);
    }

    public override bool TryAddRoughly(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
    {
        _inverse.AddProduct(y, b, scratch);
        return true;
    }
}

/// <summary>For any A, whose eigenvalues may have lost their digits: y goes through another whitening and a rotation.</summary>
/// <param name="first">The other whitening.</param>
/// <param name="rotation">The orthogonal matrix.</param>
/// <param name="columns">One column of L in each row.</param>
internal sealed class RotatedWhitening<T>(Whitening<T> first, Matrix<T> rotation, Matrix<T> columns)
    : SpectralWhitening<T>(columns, [.. Enumerable.Repeat(T.One, columns.Rows)])
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => Buffer<T>.PadToLine(rotation.Rows) + first.ScratchLength;

    public override int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
    {
        Span<T> unturned = scratch[..rotation.Rows];
        int exponent = first.Whiten(y, unturned, scratch[Buffer<T>.PadToLine(rotation.Rows)..]);
        RowProducts<T>.Multiply(rotation, unturned, b);
        return exponent + Scaling<T>.Normalize(b, b);
    }
}
