namespace HpSparse.Tests.Support;

/// <summary>Operators with just too many entries for a solver to make them dense.</summary>
internal static class LargeOperators
{
    public const int Rows = 1031;
    public const int Columns = 4096;

    public static SensingOperator<T> Orthonormal<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => SensingOperator.Hadamard<T>(Rows, Columns, seed: 1);

    /// <summary>Eight Gaussian entries in each column.</summary>
    /// <param name="factor">Multiplies the entry at a row and a column.</param>
    /// <param name="seedOf">Columns with the same seed are the same.</param>
    /// <param name="rows">M.</param>
    /// <param name="columns">N.</param>
    public static SparseMatrix<T> Sparse<T>(
        Func<int, int, double>? factor = null, Func<int, int>? seedOf = null, int rows = Rows, int columns = Columns)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const int Depth = 8;
        var random = new Random(1);
        int[] places = [.. Enumerable.Range(0, Depth * columns).Select(_ => random.Next(rows))];
        double[] draws = random.Gaussians(places.Length);
        int[] rowIndices = new int[places.Length], columnIndices = new int[places.Length];
        var values = new double[places.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int column = i / Depth, source = (Depth * (seedOf?.Invoke(column) ?? column)) + (i % Depth);
            (rowIndices[i], columnIndices[i]) = (places[source], column);
            values[i] = draws[source] * (factor?.Invoke(places[source], column) ?? 1);
        }

        return new SparseMatrix<T>(rows, columns, rowIndices, columnIndices, values.To<T>());
    }

    /// <summary>A Gaussian blur with a deviation of two samples.</summary>
    public static SparseMatrix<T> Blur<T>(int length = 2100)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int Row, int Column)[] places =
            [.. from row in Enumerable.Range(0, length)
                from column in Enumerable.Range(row - 8, 17)
                where column >= 0 && column < length
                select (row, column)];
        double[] values = [.. places.Select(at => Math.Exp(-Math.Pow(at.Row - at.Column, 2) / 8))];
        return new SparseMatrix<T>(length, length, [.. places.Select(at => at.Row)], [.. places.Select(at => at.Column)], values.To<T>());
    }

    public static double[] Measure<T>(this SensingOperator<T> a, double[] s, double noise = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var y = new T[a.Rows];
        a.Apply(s.To<T>(), y);
        return [.. y.ToDoubles().Zip(new Random(3).Gaussians(y.Length, noise), (clean, added) => clean + added)];
    }
}
