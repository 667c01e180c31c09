namespace HpSparse.Benchmarks.Survey;

/// <summary>The awkward kinds of matrix that people have, made from a Gaussian one.</summary>
internal static class Matrices
{
    public static DenseMatrix<double> Gaussian { get; } = SensingOperator.Gaussian<double>(200, 1000, seed: 1);

    public static DenseMatrix<double> ZeroOne() => Build(200, 1000, (row, column) => Entry(row, column) > 0 ? 1 : 0);

    public static DenseMatrix<double> Toeplitz() => Build(200, 1000, (row, column) => Entry(row > column ? 0 : 1, Math.Abs(row - column)));

    public static DenseMatrix<double> UnevenColumns() =>
        Build(200, 1000, (row, column) => Entry(row, column) * Math.Pow(10, (4 * column / 999.0) - 2));

    public static DenseMatrix<double> UnevenRows() =>
        Build(200, 1000, (row, column) => Entry(row, column) * Math.Pow(10, -4 * row / 199.0));

    /// <summary>Each column is 0.9 of the one before it, and the rest is new.</summary>
    public static DenseMatrix<double> Correlated(int rows = 200, int columns = 1000)
    {
        double previous = 0;
        return Build(rows, columns, (row, column) =>
        {
            (int line, int place) = Math.DivRem((row * columns) + column, Gaussian.Columns);
            return previous = column == 0 ? Entry(line, place) : (0.9 * previous) + (Math.Sqrt(0.19) * Entry(line, place));
        });
    }

    /// <summary>Every second sample of a Gaussian blur with a standard deviation of 3 samples. Columns have about unit length.</summary>
    public static DenseMatrix<double> Blur() =>
        Build(200, 400, (row, column) => 0.61 * Math.Exp(-Math.Pow(column - (2 * row) - 1, 2) / 18));

    /// <summary>Convolution with Ricker's wavelet, as in a seismic trace.</summary>
    public static DenseMatrix<double> Wavelet() =>
        Build(200, 200, (row, column) => (1 - Math.Pow((row - column) / 3.0, 2)) * Math.Exp(-Math.Pow(row - column, 2) / 18));

    /// <summary>The sums of a 16×16 picture along its rows, its columns and both diagonals.</summary>
    public static DenseMatrix<double> Rays() => Build(94, 256, (ray, pixel) =>
    {
        (int row, int column) = Math.DivRem(pixel, 16);
        return ray == row || ray == 16 + column || ray == 32 + row + column || ray == 78 + row - column ? 1 : 0;
    });

    /// <summary>48 random rows of the Hadamard matrix, with nothing scrambled.</summary>
    public static DenseMatrix<double> Walsh()
    {
        int[] rows = [.. Enumerable.Range(0, 256).OrderBy(row => Entry(0, row))];
        return Build(48, 256, (row, column) => 1 - (2 * (int.PopCount(rows[row] & column) % 2)));
    }

    public static DenseMatrix<double> Identity(int size) => Build(size, size, (row, column) => row == column ? 1 : 0);

    public static DenseMatrix<double> SpikesAndWavelets()
    {
        Memory.Matrix<double> haar = Identity(128).Compose(Basis.Haar<double>(128)).ToMatrix();
        return Build(128, 256, (row, column) => column >= 128 ? haar[row, column - 128] : row == column ? 1 : 0);
    }

    public static DenseMatrix<double> Tall(int rows) => SensingOperator.Gaussian<double>(rows, 200, seed: 1);

    public static DenseMatrix<T> In<T>(DenseMatrix<double> a)
        where T : unmanaged, IFloatingPointIeee754<T> => new(LinearAlgebra.Matrices.Convert<double, T>(a.ToMatrix()), a.Layout);

    private static double Entry(int row, int column) => Gaussian.ToMatrix()[row, column];

    /// <summary>Asks for the entries row by row, from left to right.</summary>
    private static DenseMatrix<double> Build(int rows, int columns, Func<int, int, double> entry)
    {
        var entries = new double[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                entries[row, column] = entry(row, column);
            }
        }

        return new DenseMatrix<double>(entries);
    }
}
