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

/// <summary>For L = UΣ, whose columns are orthogonal.</summary>
/// <param name="vectors">One column of L in each row, divided by its scale.</param>
/// <param name="scales">Σ², which makes the vectors those of L⁻¹.</param>
internal class SpectralWhitening<T>(Matrix<T> vectors, T[] scales) : Whitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Matrix<T> Vectors => vectors;

    public ReadOnlySpan<T> Scales => scales;

    public override int ScratchLength => 0;

    public override int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
    {
        RowProducts<T>.Multiply(vectors, y, b);
        return Scaling<T>.Normalize(b, b);
    }

    public sealed override void Colour(Span<T> b, Span<T> y, Span<T> scratch)
    {
        y.Clear();
        Vectors<T>.Multiply(b, scales, b);
        RowProducts<T>.AddTransposed(vectors, T.One, b, y);
    }
}

/// <summary>The same where Σ² would lose its digits: y goes through another whitening, followed by an orthogonal matrix.</summary>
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
