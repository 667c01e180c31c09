using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>The columns of Q = W·A, without a copy of them in full precision. That loses no digits if A is well conditioned.</summary>
/// <param name="whitening">W.</param>
/// <param name="atoms">Those of A.</param>
/// <param name="rounded">Q by columns. Single ones are read from it, since the sampler's least noise is above their rounding.</param>
/// <param name="coarse">The same in 16 bits.</param>
internal sealed class WhitenedAtoms<T>(Matrix<T> whitening, Atoms<T> atoms, Matrix<float> rounded, CoarseMatrix<T> coarse)
    : Atoms<T>(whitening.Rows, Ones(atoms.Columns), rowScales: null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => Buffer<T>.PadToLine(atoms.Rows);

    public override void CopyAtom(int column, Span<T> atom, Span<T> scratch) => SinglePrecision<T>.Widen(rounded[column][..Rows], atom);

    [MethodImpl(Jit.Hot)]
    public override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch)
    {
        Span<T> image = Cleared(scratch);
        RowProducts<T>.AddTransposed(whitening, T.One, vector, image);
        atoms.Correlate(image, correlations, default);
    }

    public override void CorrelateRoughly(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch)
    {
        correlations.Clear();
        coarse.AddProduct(vector[..Rows], correlations, scratch);
    }

    [MethodImpl(Jit.Hot)]
    public override void Combine(ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        atoms.Combine(weights, Cleared(scratch), default);
        RowProducts<T>.Multiply(whitening, scratch, vector);
    }

    public override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        atoms.Subtract(columns, weights, Cleared(scratch), default);
        RowProducts<T>.AddProduct(whitening, scratch, vector);
    }

    private Span<T> Cleared(Span<T> scratch)
    {
        scratch[..ScratchLength].Clear();
        return scratch[..ScratchLength];
    }
}
