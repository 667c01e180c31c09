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
}

/// <summary>Another whitening, followed by an orthogonal matrix.</summary>
internal sealed class RotatedWhitening<T>(Whitening<T> first, Matrix<T> rotation) : Whitening<T>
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

    public override void Colour(Span<T> b, Span<T> y, Span<T> scratch)
    {
        Span<T> unturned = scratch[..rotation.Rows];
        unturned.Clear();
        RowProducts<T>.AddTransposed(rotation, T.One, b, unturned);
        first.Colour(unturned, y, scratch[Buffer<T>.PadToLine(rotation.Rows)..]);
    }
}

/// <summary>By the eigenvectors of AAᵀ, each divided by the square root of its eigenvalue.</summary>
internal sealed class SpectralWhitening<T>(Matrix<T> scaledVectors, T[] values) : Whitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => 0;

    public override int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
    {
        RowProducts<T>.Multiply(scaledVectors, y, b);
        return Scaling<T>.Normalize(b, b);
    }

    public override void Colour(Span<T> b, Span<T> y, Span<T> scratch)
    {
        y.Clear();
        Vectors<T>.Multiply(b, values, b);
        RowProducts<T>.AddTransposed(scaledVectors, T.One, b, y);
    }
}
