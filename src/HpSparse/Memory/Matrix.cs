namespace HpSparse.Memory;

/// <summary>A row-major matrix whose rows are aligned and zero-padded like a <see cref="Buffer{T}"/>, or a block of one.</summary>
internal readonly struct Matrix<T>
    where T : unmanaged
{
    /// <summary>The most elements, padding included, that one array can hold.</summary>
    public const long MaxElements = 2_147_483_000;

    private readonly Buffer<T> _buffer;
    private readonly int _start;

    public Matrix(int rows, int columns, bool zeroed = true)
    {
        long stride = (columns + Buffer<T>.Line - 1L) & -Buffer<T>.Line;

        // Rows a multiple of 1 KiB apart crowd into few cache sets when a kernel walks down a column.
        if (stride * Unsafe.SizeOf<T>() % 1024 == 0)
        {
            stride += Buffer<T>.Line;
        }

        if (rows * stride > MaxElements)
        {
            throw new ArgumentOutOfRangeException(
                nameof(rows),
                $"A dense {rows}x{columns} matrix is too large: at most {MaxElements} elements fit. "
                + "Use a sparse or matrix-free operator.");
        }

        _buffer = new Buffer<T>((int)(rows * stride), zeroed);
        HugePages.Advise(_buffer);
        Rows = rows;
        Columns = columns;
        Stride = (int)stride;
    }

    private Matrix(Buffer<T> buffer, int start, int rows, int columns, int stride)
    {
        _buffer = buffer;
        _start = start;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    /// <summary>This matrix with the padding of its rows counted as columns. It must reach the right edge of its storage.</summary>
    public Matrix<T> Padded => new(_buffer, _start, Rows, Buffer<T>.PadToLine(Columns), Stride);

    /// <summary>Everything from the first entry on, in which row i starts at i·<see cref="Stride"/>.</summary>
    public Span<T> Storage => _buffer.Span[_start..];

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
        get => _buffer.Span.Slice(_start + (row * Stride), Columns);
    }

    public ref T this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
        get => ref _buffer.Span[_start + (row * Stride) + column];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public Matrix<T> Block(int row, int rows, int column, int columns)
    {
        if ((row | rows | column | columns) < 0 || row + rows > Rows || column + columns > Columns)
        {
            ThrowOutside();
        }

        return new(_buffer, _start + (row * Stride) + column, rows, columns, Stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public Matrix<T> RowRange(int row, int rows) => Block(row, rows, 0, Columns);

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row].Clear();
        }
    }

    public void CopyTo(Matrix<T> destination)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row].CopyTo(destination[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumn(int column, Span<T> destination)
    {
        destination = destination[..Rows];
        ReadOnlySpan<T> entries = _buffer.Span;
        for (int row = 0, at = _start + column, stride = Stride; row < destination.Length; row++, at += stride)
        {
            destination[row] = entries[at];
        }
    }

    /// <summary>A transposed copy.</summary>
    public Matrix<T> Transpose() => Transpose([.. Enumerable.Range(0, Columns)]);

    /// <summary>The matrix whose row i is column <paramref name="columns"/>[i] of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix<T> Transpose(ReadOnlySpan<int> columns)
    {
        const int Band = 64;
        var result = new Matrix<T>(columns.Length, Rows);
        for (int row = 0; row < Rows; row += Band)
        {
            Matrix<T> band = RowRange(row, Math.Min(Band, Rows - row));
            for (int i = 0; i < columns.Length; i++)
            {
                band.CopyColumn(columns[i], result[i][row..]);
            }
        }

        return result;
    }

    private static void ThrowOutside() => throw new InvalidOperationException("The block lies outside the matrix.");
}
