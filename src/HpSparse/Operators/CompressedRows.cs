using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>Compressed sparse rows. Within a row the columns rise, and no value is zero.</summary>
internal readonly struct CompressedRows<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _starts;

    /// <summary>Sorts and merges triplets whose indices are known to be inside the matrix.</summary>
    public CompressedRows(int rows, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<T> values)
    {
        (int[] ends, long[] keys) = Sort(rows, rowIndices, columnIndices);
        var columns = new int[values.Length];
        var sums = new T[values.Length];
        _starts = new int[rows + 1];
        int count = 0;
        for (int row = 0, next = 0; row < rows; row++)
        {
            while (next < ends[row])
            {
                int column = (int)(keys[next] >> 32);
                double sum = 0;
                for (; next < ends[row] && keys[next] >> 32 == column; next++)
                {
                    sum += Real<T>.ToDouble(values[(int)keys[next]]);
                }

                columns[count] = column;
                sums[count] = Real<T>.From(sum);
                if (!T.IsFinite(sums[count]))
                {
                    throw new ArgumentException(
                        FormattableString.Invariant(
                            $"The entry at row {row}, column {column} is {sums[count]}; every entry must be finite."), nameof(values));
                }

                count += sums[count] == T.Zero ? 0 : 1;
            }

            _starts[row + 1] = count;
        }

        Array.Resize(ref columns, count);
        Array.Resize(ref sums, count);
        Columns = columns;
        Values = sums;
    }

    public int[] Columns { get; }

    public T[] Values { get; }

    public ReadOnlySpan<T> ValuesOf(int row) => Values.AsSpan(_starts[row].._starts[row + 1]);

    /// <summary>The product of a row with x.</summary>
    [MethodImpl(Jit.Inline)]
    public T DotRow(int row, ReadOnlySpan<T> x)
    {
        ReadOnlySpan<int> columns = Columns.AsSpan(_starts[row].._starts[row + 1]);
        ReadOnlySpan<T> values = Values.AsSpan(_starts[row], columns.Length);

        // Two sums, so that an addition need not wait for the one before it.
        T even = T.Zero, odd = T.Zero;
        int i = 0;
        for (; i < columns.Length - 1; i += 2)
        {
            even += values[i] * x[columns[i]];
            odd += values[i + 1] * x[columns[i + 1]];
        }

        return i < columns.Length ? even + odd + (values[i] * x[columns[i]]) : even + odd;
    }

    /// <summary>x += weight · row.</summary>
    [MethodImpl(Jit.Inline)]
    public void AddRow(int row, T weight, Span<T> x)
    {
        ReadOnlySpan<int> columns = Columns.AsSpan(_starts[row].._starts[row + 1]);
        ReadOnlySpan<T> values = Values.AsSpan(_starts[row], columns.Length);
        for (int i = 0; i < columns.Length; i++)
        {
            x[columns[i]] += weight * values[i];
        }
    }

    /// <summary>
    /// A key for each triplet, with its column above its index, grouped by row and sorted; and where each row's keys end.
    /// </summary>
    private static (int[] Ends, long[] Keys) Sort(int rows, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices)
    {
        var cursors = new int[rows + 1];
        foreach (int row in rowIndices)
        {
            cursors[row + 1]++;
        }

        for (int row = 0; row < rows; row++)
        {
            cursors[row + 1] += cursors[row];
        }

        // Each cursor moves from its row's start to its end.
        var keys = new long[rowIndices.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[cursors[rowIndices[i]]++] = ((long)columnIndices[i] << 32) + i;
        }

        for (int row = 0, start = 0; row < rows; start = cursors[row++])
        {
            keys.AsSpan(start..cursors[row]).Sort();
        }

        return (cursors, keys);
    }
}
