namespace HpSparse.Reference;

/// <summary>The linear ways to fill gaps, each as the mean of a Gaussian with dense matrices. NaN marks a gap.</summary>
public static class ReferenceFill
{
    /// <summary>The picture with the least xᵀLᵖx, where L is the Laplacian of the grid's graph.</summary>
    public static double[] Smooth(double[] x, int width, int power)
    {
        bool AreNeighbours(int i, int j) => Math.Abs((i / width) - (j / width)) + Math.Abs((i % width) - (j % width)) == 1;
        double[][] laplacian = Plain.Build(x.Length, x.Length, (i, j) =>
            i == j ? Enumerable.Range(0, x.Length).Count(other => AreNeighbours(i, other)) : AreNeighbours(i, j) ? -1 : 0);
        double[][] precision = power == 1 ? laplacian : [.. laplacian.Select(row => Plain.Multiply(laplacian, row))];
        int[] gaps = Where(x, isGap: true);
        double[] pulls = Plain.Multiply(precision, [.. x.Select(value => double.IsNaN(value) ? 0 : -value)]);
        double[][] system = Plain.Build(gaps.Length, gaps.Length, (i, j) => precision[gaps[i]][gaps[j]]);
        double[] found = Solve(system, [.. gaps.Select(i => pulls[i])]).X;
        return Complete(x, i => found[Array.IndexOf(gaps, i)]);
    }

    /// <summary>Kriging of an unknown line plus noise, a random walk and the integral of another, and −2 ln of its likelihood.</summary>
    public static (double[] Fill, double Cost) LocalTrend(double[] x, double noise, double walk, double bend)
    {
        double Covariance(int s, int t) => (s == t ? noise : 0) - (walk * Math.Abs(s - t) / 2) + (bend * Math.Pow(Math.Abs(s - t), 3) / 12);
        int[] known = Where(x, isGap: false);
        int n = known.Length;
        double[][] system = Plain.Build(n + 2, n + 2, (i, j) =>
            i < n && j < n ? Covariance(known[i], known[j]) : i >= n && j >= n ? 0 : Math.Pow(known[Math.Min(i, j)], Math.Max(i, j) - n));
        double[] values = [.. known.Select(t => x[t]), 0, 0];
        (double[] weights, double logarithm) = Solve(system, values);
        double[] fill = Complete(x, t => Plain.Dot(weights, [.. known.Select(s => Covariance(s, t)), 1, t]));
        return (fill, ((n - 2) * Math.Log(Plain.Dot(weights, values))) + logarithm);
    }

    /// <summary>Burg's prediction-error filter, with each error computed afresh.</summary>
    public static double[] Burg(double[] x, int order)
    {
        double[] a = [1];
        for (int p = 1; p <= order; p++)
        {
            double[] forward = [.. Enumerable.Range(p, x.Length - p).Select(t => a.Select((weight, k) => weight * x[t - k]).Sum())];
            double[] backward = [.. Enumerable.Range(0, x.Length - p).Select(t => a.Select((weight, k) => weight * x[t + k]).Sum())];
            double reflection = -2 * Plain.Dot(forward, backward) / (Plain.Dot(forward, forward) + Plain.Dot(backward, backward));
            double[] longer = [.. a, 0];
            a = [.. longer.Select((weight, k) => weight + (reflection * longer[p - k]))];
        }

        return a;
    }

    /// <summary>The conditional mean of the stationary process that a filter whitens, from its impulse response.</summary>
    public static double[] Predict(double[] x, double[] filter)
    {
        double[] response = new double[4000];
        for (int t = 0; t < response.Length; t++)
        {
            response[t] = t == 0 ? 1 : -Enumerable.Range(1, Math.Min(t, filter.Length - 1)).Sum(k => filter[k] * response[t - k]);
        }

        double[] covariances = [.. x.Select((_, lag) => Plain.Dot(response[lag..], response[..^lag]))];
        int[] known = Where(x, isGap: false);
        double[][] system = Plain.Build(known.Length, known.Length, (i, j) => covariances[Math.Abs(known[i] - known[j])]);
        double[] weights = Solve(system, [.. known.Select(t => x[t])]).X;
        return Complete(x, t => Plain.Dot(weights, [.. known.Select(s => covariances[Math.Abs(s - t)])]));
    }

    private static double[] Complete(double[] x, Func<int, double> fill) =>
        [.. x.Select((value, i) => double.IsNaN(value) ? fill(i) : value)];

    private static int[] Where(double[] x, bool isGap) => [.. Enumerable.Range(0, x.Length).Where(i => double.IsNaN(x[i]) == isGap)];

    /// <summary>Gauss–Jordan elimination with row pivots, and ln |det|.</summary>
    private static (double[] X, double Logarithm) Solve(double[][] a, double[] y)
    {
        double[][] rows = [.. a.Select((row, i) => (double[])[.. row, y[i]])];
        for (int k = 0; k < rows.Length; k++)
        {
            int pivot = Enumerable.Range(k, rows.Length - k).MaxBy(i => Math.Abs(rows[i][k]));
            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);
            foreach (double[] row in rows.Where((_, i) => i != k))
            {
                Plain.Add(-row[k] / rows[k][k], rows[k], row);
            }
        }

        return ([.. rows.Select((row, k) => row[^1] / row[k])], rows.Select((row, k) => Math.Log(Math.Abs(row[k]))).Sum());
    }
}
