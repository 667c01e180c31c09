using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// R with RᵀR = G⁻¹, for the Gram matrix G of some columns that come and go. It loses half as many digits as G⁻¹ itself would. A
/// column joins as a new last row of R, and leaves once a reflection has gathered it there.
/// </summary>
internal sealed class InverseFactor<T>(int capacity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _rows = new Matrix<T>(capacity, capacity, zeroed: false).Padded;
    private readonly Matrix<T> _lists = new Matrix<T>(2, capacity).Padded;
    private readonly int[] _columns = new int[capacity];

    /// <summary>Lowering it drops the newest columns, which is valid only while none has been removed.</summary>
    public int Count { get; set; }

    public int Capacity => _columns.Length;

    /// <summary>The name of the column at each position.</summary>
    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    public Span<T> LastRow => _rows[Count - 1][..Count];

    /// <summary>R, padded with zeros to whole cache lines.</summary>
    public Matrix<T> Rows
    {
        [MethodImpl(Jit.Inline)]
        get => _rows.Block(0, Count, 0, Buffer<T>.PadToLine(Count));
    }

    /// <param name="column">The new column's name.</param>
    /// <param name="coordinates">R times its products with the others.</param>
    /// <param name="scale">One over the length of what they leave of it.</param>
    [MethodImpl(Jit.Hot)]
    public void Append(int column, ReadOnlySpan<T> coordinates, T scale)
    {
        _rows[Count].Clear();
        RowProducts<T>.AddTransposed(Rows, -scale, coordinates, _rows[Count]);
        _rows[Count, Count] = scale;
        _columns[Count++] = column;
    }

    /// <summary>Reflects R so that only its last row has a part of the column at a position.</summary>
    /// <returns>The mirror, for the caller to reflect its coordinates in.</returns>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<T> Gather(int position)
    {
        Span<T> mirror = _lists[0][..Count];
        Rows.CopyColumn(position, mirror);
        Reflection<T>.OntoLastAxis(mirror);
        Reflection<T>.Apply(mirror, Rows, _lists[1]);
        return mirror;
    }

    /// <summary>Removes the column that was gathered; the last one takes its place.</summary>
    [MethodImpl(Jit.Hot)]
    public void Remove(int position)
    {
        Count--;
        for (int row = 0; row < Count; row++)
        {
            _rows[row, position] = _rows[row, Count];
            _rows[row, Count] = T.Zero;
        }

        _columns[position] = _columns[Count];
    }

    /// <summary>Writes Rᵀ·coordinates to a padded vector: the weight of each column.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> ToWeights(ReadOnlySpan<T> coordinates, Span<T> weights)
    {
        weights.Clear();
        RowProducts<T>.AddTransposed(Rows, T.One, coordinates, weights);
        return weights[..Count];
    }

    /// <summary>Writes the diagonal of G⁻¹ to a padded vector.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> Variances(Span<T> variances)
    {
        Matrix<T> rows = Rows;
        variances[..rows.Columns].Clear();
        for (int row = 0; row < Count; row++)
        {
            Ranking<T>.AddSquares(rows[row], variances);
        }

        return variances[..Count];
    }
}
