namespace HpSparse.Reference;

/// <summary>
/// The default solver's posterior, summed over every support, slab and background. Columns have unit length, and variances are in
/// units of the noise's.
/// </summary>
/// <param name="A">A.</param>
/// <param name="Slabs">All equally likely, as far as they are ten times the background.</param>
/// <param name="Backgrounds">The first is none.</param>
/// <param name="BackgroundOdds">The prior odds of each of the others against that.</param>
/// <param name="Capacity">The most columns in a support.</param>
public sealed record ReferenceEnumeration(double[][] A, double[] Slabs, double[] Backgrounds, double BackgroundOdds, int Capacity)
{
    /// <summary>So many neighbouring columns are zero together.</summary>
    public int GroupSize { get; init; } = 1;

    public bool IsNonNegative { get; init; }

    /// <summary>σ², or null for a scale-free prior.</summary>
    public double? Noise { get; init; }

    private int Columns => A[0].Length;

    /// <summary>The first two hold one signal after another.</summary>
    public (double[] Mean, double[] Deviation, double[] Probability) Solve(double[][] signals)
    {
        List<(double Log, int Mask, double[] Mean, double[] Variance)> cells = [];
        for (int mask = 0, groups = Columns / GroupSize; mask < 1 << groups; mask++)
        {
            int size = int.PopCount(mask);
            double prior = -Math.Log(Choices(groups, size) * (size + 1) * (size + 1)) + (IsNonNegative ? size * Math.Log(2) : 0);
            foreach (double background in size * GroupSize <= Capacity ? Backgrounds : [])
            {
                foreach (double slab in Slabs.Where(slab => slab >= 10 * background))
                {
                    (double log, double[] mean, double[] variance) =
                        Given([.. Enumerable.Range(0, Columns).Select(j => background + (Holds(mask, j) ? slab : 0))], signals);
                    if (!IsNonNegative || Enumerable.Range(0, Columns).All(j => !Holds(mask, j) || mean[j] > 0))
                    {
                        cells.Add((log + prior + (background > 0 ? Math.Log(BackgroundOdds) : 0), mask, mean, variance));
                    }
                }
            }
        }

        double peak = cells.Max(cell => cell.Log), total = cells.Sum(cell => Math.Exp(cell.Log - peak));
        double[] first = new double[Columns * signals.Length], second = new double[first.Length], chances = new double[Columns];
        foreach ((double log, int mask, double[] mean, double[] variance) in cells)
        {
            double weight = Math.Exp(log - peak) / total;
            for (int i = 0; i < first.Length; i++)
            {
                first[i] += weight * mean[i];
                second[i] += weight * ((mean[i] * mean[i]) + variance[i % Columns]);
                chances[i % Columns] += i < Columns && Holds(mask, i) ? weight : 0;
            }
        }

        return (first, [.. second.Zip(first, (square, mean) => Math.Sqrt(square - (mean * mean)))], chances);
    }

    private static double Choices(int all, int chosen) => chosen == 0 ? 1 : Choices(all - 1, chosen - 1) * all / chosen;

    /// <summary>The lower Cholesky factor.</summary>
    private static double[][] Factorize(double[][] matrix)
    {
        double[][] lower = Plain.Build(matrix.Length, matrix.Length, (_, _) => 0);
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[i][j] - Plain.Dot(lower[i], lower[j]);
                lower[i][j] = i == j ? Math.Sqrt(rest) : rest / lower[j][j];
            }
        }

        return lower;
    }

    private static double[] Whiten(double[][] lower, double[] vector)
    {
        var white = new double[vector.Length];
        for (int i = 0; i < vector.Length; i++)
        {
            white[i] = (vector[i] - Plain.Dot(lower[i], white)) / lower[i][i];
        }

        return white;
    }

    private bool Holds(int mask, int column) => ((mask >> (column / GroupSize)) & 1) == 1;

    /// <summary>The log likelihood and the moments, for independent Gaussian entries with these variances.</summary>
    private (double Log, double[] Mean, double[] Variance) Given(double[] priors, double[][] signals)
    {
        double[][] weighed = Plain.Build(A.Length, Columns, (row, column) => A[row][column] * priors[column]);
        double[][] lower = Factorize(Plain.Build(A.Length, A.Length, (i, j) => (i == j ? 1 : 0) + Plain.Dot(weighed[i], A[j])));
        double[][] columns = Array.ConvertAll(Plain.Transpose(weighed), column => Whiten(lower, column));
        double[][] white = Array.ConvertAll(signals, y => Whiten(lower, y));
        double misfit = white.Sum(y => Plain.Dot(y, y)), count = A.Length * signals.Length;
        double log = Noise is { } known ? -misfit / (2 * known) : -count / 2 * Math.Log(misfit);
        return (
            log - (signals.Length * Enumerable.Range(0, A.Length).Sum(i => Math.Log(lower[i][i]))),
            [.. white.SelectMany(y => Plain.Multiply(columns, y))],
            [.. columns.Select((column, j) => (Noise ?? (misfit / (count - 2))) * Math.Max(0, priors[j] - Plain.Dot(column, column)))]);
    }
}
