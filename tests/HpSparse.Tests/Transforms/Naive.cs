namespace HpSparse.Tests.Transforms;

/// <summary>The matrices of the transforms, row by row from their definitions.</summary>
internal static class Naive
{
    public static readonly double[] Haar = [Math.Sqrt(0.5), Math.Sqrt(0.5)];

    public static readonly double[] Db4 =
    [
        0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
        -0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
    ];

    public static double[] Vector(int length, Func<int, double> entry) => [.. Enumerable.Range(0, length).Select(entry)];

    public static double[][] Matrix(int rows, Func<int, double[]> row) => [.. Enumerable.Range(0, rows).Select(row)];

    public static double[] Unit(int length, int index) => Vector(length, j => j == index ? 1 : 0);

    public static double[] CosineRow(int length, int k) =>
        Vector(
            length,
            j => Math.Sqrt((k == 0 ? 1.0 : 2.0) / length) * Math.Cos(Math.PI * (k * ((2L * j) + 1) % (4L * length)) / (2.0 * length)));

    public static double[] HadamardRow(int length, int k) =>
        Vector(length, j => (BitOperations.PopCount((uint)(k & j)) % 2 == 0 ? 1 : -1) / Math.Sqrt(length));

    /// <summary>The row-major image whose pixel (i, j) is down[i] · across[j].</summary>
    public static double[] Outer(double[] down, double[] across) =>
        Vector(down.Length * across.Length, i => down[i / across.Length] * across[i % across.Length]);

    public static IEnumerable<double[]> WaveletRows(double[] lowPass, int length)
    {
        var levels = Levels(lowPass, length, Depth(length));
        return levels[0].Low.Concat(levels.SelectMany(level => level.High));
    }

    public static IEnumerable<double[]> WaveletRows(double[] lowPass, int height, int width)
    {
        int depth = Depth(Math.Min(height, width));
        var down = Levels(lowPass, height, depth);
        var across = Levels(lowPass, width, depth);
        return Band(down[0].Low, across[0].Low).Concat(
            down.Zip(across, (y, x) => Band(y.High, x.Low).Concat(Band(y.Low, x.High)).Concat(Band(y.High, x.High)))
                .SelectMany(rows => rows));

        static IEnumerable<double[]> Band(double[][] down, double[][] across) => down.SelectMany(_ => across, Outer);
    }

    private static int Depth(int side) => side < 32 ? 0 : 1 + Depth(side / 2);

    /// <summary>The rows that give each level's low and high band from the signal, coarsest first.</summary>
    private static List<(double[][] Low, double[][] High)> Levels(double[] lowPass, int length, int depth)
    {
        double[] highPass = Vector(lowPass.Length, k => (k % 2 == 0 ? 1 : -1) * lowPass[^(k + 1)]);
        var levels = new List<(double[][] Low, double[][] High)>();
        for (double[][] fine = Matrix(length, i => Unit(length, i)); levels.Count < depth; fine = levels[0].Low)
        {
            levels.Insert(0, (Filter(lowPass, fine), Filter(highPass, fine)));
        }

        return levels;
    }

    private static double[][] Filter(double[] taps, double[][] rows) => Matrix(rows.Length / 2, i =>
    {
        double[][] inputs = Matrix(taps.Length, k => rows[((2 * i) + k + 1 - (taps.Length / 2) + rows.Length) % rows.Length]);
        var sum = new double[rows[0].Length];
        for (int k = 0; k < taps.Length; k++)
        {
            for (int j = 0; j < sum.Length; j++)
            {
                sum[j] += taps[k] * inputs[k][j];
            }
        }

        return sum;
    });
}
