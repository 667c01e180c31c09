namespace HpSparse.Reference;

/// <summary>Textbook linear algebra on matrices held as arrays of rows.</summary>
public static class Plain
{
    public static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static double Norm(double[] x) => Math.Sqrt(Dot(x, x));

    public static double Distance(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += (x[i] - y[i]) * (x[i] - y[i]);
        }

        return Math.Sqrt(sum);
    }

    /// <summary>y += scale·x.</summary>
    public static void Add(double scale, double[] x, double[] y)
    {
        for (int i = 0; i < x.Length; i++)
        {
            y[i] += scale * x[i];
        }
    }

    public static double[] Multiply(double[][] a, double[] x) => Array.ConvertAll(a, row => Dot(row, x));

    /// <summary>y − Ax.</summary>
    public static double[] Residual(double[][] a, double[] x, double[] y) => [.. a.Select((row, i) => y[i] - Dot(row, x))];

    public static double[][] Build(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows).Select(row => Enumerable.Range(0, columns).Select(column => entry(row, column)).ToArray())];

    public static double[][] Transpose(double[][] a) => Build(a[0].Length, a.Length, (row, column) => a[column][row]);

    /// <summary>The least-squares answer among the signals that are zero outside <paramref name="support"/>.</summary>
    public static double[] Fit(double[][] a, double[] y, IReadOnlyList<int> support)
    {
        var s = new double[a[0].Length];
        if (support.Count == 0)
        {
            return s;
        }

        double[][] columns = Build(support.Count, a.Length, (k, row) => a[row][support[k]]);
        double[] weights = Multiply(Transpose(new SingularValues(columns).PseudoInverse()), y);
        for (int k = 0; k < support.Count; k++)
        {
            s[support[k]] = weights[k];
        }

        return s;
    }
}
