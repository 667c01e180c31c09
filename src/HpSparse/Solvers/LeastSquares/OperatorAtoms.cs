using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Atoms that an operator makes on demand, one product each. Their lengths are only as near 1 as the columns' were known.
/// </summary>
internal sealed class OperatorAtoms<T> : Atoms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="a">The operator.</param>
    /// <param name="rowScales">What to multiply its rows by, if anything.</param>
    /// <param name="norms">The length of each column after that.</param>
    public OperatorAtoms(SensingOperator<T> a, T[]? rowScales, double[] norms)
        : this(a, rowScales, Reciprocals(norms))
    {
    }

    private OperatorAtoms(SensingOperator<T> a, T[]? rowScales, T[] scales)
        : base(a.Rows, scales, rowScales)
    {
        Operator = new ScaledOperator<T>(a, rowScales, scales);
        ScratchLength = Sizes.Of(a, (long)Operator.ScratchLength + Columns + Rows);
    }

    public override SensingOperator<T> Operator { get; }

    /// <summary>What <see cref="CopyAtom"/> and <see cref="Subtract"/> need. The rest do with the operator's own scratch.</summary>
    public override int ScratchLength { get; }

    public override void CopyAtom(int column, Span<T> atom, Span<T> scratch)
    {
        atom.Clear();
        Subtract([column], [-T.One], atom, scratch);
    }

    public override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch) =>
        Operator.ApplyAdjoint(vector[..Rows], correlations[..Columns], scratch);

    public override void Combine(ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch) =>
        Operator.Apply(weights, vector[..Rows], scratch);

    public override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        Span<T> x = scratch.Slice(Operator.ScratchLength, Columns), y = scratch.Slice(Operator.ScratchLength + Columns, Rows);
        x.Clear();
        for (int i = 0; i < columns.Length; i++)
        {
            x[columns[i]] = weights[i];
        }

        Combine(x, y, scratch[..Operator.ScratchLength]);
        Vectors<T>.Axpy(-T.One, y, vector);
    }
}
