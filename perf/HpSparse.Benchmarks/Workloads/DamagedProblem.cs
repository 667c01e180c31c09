namespace HpSparse.Benchmarks.Workloads;

/// <summary>Experiment 1 with measurements that are damaged differently in each problem.</summary>
internal static class DamagedProblem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A fifth of them is lost.</summary>
    public static Problem<T> Lost(int count)
    {
        var problem = Problem<T>.Experiment1(count);
        var random = new Random(2);
        T[] weights = Array.ConvertAll(problem.Measurements, _ => random.NextDouble() < 0.2 ? T.Zero : T.One);
        for (int i = 0; i < weights.Length; i++)
        {
            problem.Measurements[i] = weights[i] == T.Zero ? T.NaN : problem.Measurements[i];
        }

        problem.Controls = [.. weights.Chunk(problem.Rows).Select(row => new SolveControl<T> { Weights = row })];
        return problem;
    }

    /// <summary>One in twelve is off by up to twenty times the size of a typical one.</summary>
    public static Problem<T> Wild(int count)
    {
        var problem = Problem<T>.Experiment1(count);
        var random = new Random(2);
        foreach (ref T measurement in problem.Measurements.AsSpan())
        {
            double gross = 20 * ((2 * random.NextDouble()) - 1) / Math.Sqrt(problem.Rows);
            measurement += T.CreateChecked(random.Next(12) == 0 ? gross : 0);
        }

        Array.Fill(problem.Controls, new SolveControl<T> { AllowOutliers = true });
        return problem;
    }
}
