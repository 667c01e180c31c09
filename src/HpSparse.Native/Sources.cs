using CommunityToolkit.HighPerformance;
using HpSparse.Native.Boundary;

namespace HpSparse.Native;

/// <summary>One of the ways in which C describes A.</summary>
internal abstract class Source(NumberType type, nuint rows, nuint columns)
{
    public NumberType Type => type;

    /// <summary>As the library counts them: twice the caller's, if the numbers are complex.</summary>
    protected int RealRows { get; } = Require.Count(rows, type.Parts);

    /// <inheritdoc cref="RealRows"/>
    protected int RealColumns { get; } = Require.Count(columns, type.Parts);

    protected int Rows => RealRows / type.Parts;

    protected int Columns => RealColumns / type.Parts;

    public abstract SensingOperator<T> Create<T>()
        where T : unmanaged, IFloatingPointIeee754<T>;
}

internal sealed unsafe class DenseSource(NumberType type, nuint rows, nuint columns, void* entries, nuint length)
    : Source(type, rows, columns)
{
    public override SensingOperator<T> Create<T>()
    {
        ReadOnlySpan2D<T> matrix = new Numbers(entries, length)
            .AsSpan<T>(nameof(entries), Type.Parts, (long)Rows * Columns, "rows times columns")
            .AsSpan2D(Rows, RealColumns);
        return Type.IsComplex ? ComplexOperator.Dense(matrix) : new DenseMatrix<T>(matrix);
    }
}

internal sealed unsafe class SparseSource(
    NumberType type, nuint rows, nuint columns, int* rowIndices, int* columnIndices, void* values, nuint length)
    : Source(type, rows, columns)
{
    public override SensingOperator<T> Create<T>()
    {
        Span<int> inRows = new Numbers(rowIndices, length).AsSpan<int>(nameof(rowIndices));
        Span<int> inColumns = new Numbers(columnIndices, length).AsSpan<int>(nameof(columnIndices));
        Span<T> entries = new Numbers(values, length).AsSpan<T>(nameof(values), Type.Parts);
        return Type.IsComplex
            ? ComplexOperator.Sparse<T>(Rows, Columns, inRows, inColumns, entries)
            : new SparseMatrix<T>(Rows, Columns, inRows, inColumns, entries);
    }
}

internal sealed class CallbackSource(NumberType type, nuint rows, nuint columns, Product apply, Product adjoint)
    : Source(type, rows, columns)
{
    public override SensingOperator<T> Create<T>() => new CallbackOperator<T>(RealRows, RealColumns, Type.IsComplex, apply, adjoint);
}
