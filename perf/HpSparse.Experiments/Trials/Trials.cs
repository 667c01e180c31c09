using System.Collections.Concurrent;
using System.Diagnostics;

namespace HpSparse.Experiments;

/// <summary>Runs methods on the same seeded problems. Nothing but the times depends on the number of threads.</summary>
internal static class Trials
{
    /// <summary>Each trial has its own signal and noise. This many share a matrix, and with it each method's set-up.</summary>
    public const int PerMatrix = 10;

    /// <param name="setting">What to draw.</param>
    /// <param name="methods">What to run.</param>
    /// <param name="trials">How many problems.</param>
    /// <param name="timed">Whether to keep to one thread, so that no method waits for another's share of the cache.</param>
    public static Score[] Run(Setting setting, IReadOnlyList<Method> methods, int trials, bool timed = false)
    {
        Score[] scores = [.. methods.Select(method => new Score(method, new Outcome[trials]))];
        var options = new ParallelOptions { MaxDegreeOfParallelism = timed ? 1 : Environment.ProcessorCount };
        foreach (int[] group in Enumerable.Range(0, trials).Chunk(PerMatrix))
        {
            DenseMatrix<double> a = setting.DrawMatrix(group[0] / PerMatrix);
            Problem[] problems = [.. group.Select(trial => setting.DrawProblem(a, trial))];

            // Methods differ a hundredfold in cost, so threads take them one at a time.
            Parallel.ForEach(
                Partitioner.Create(scores, EnumerablePartitionerOptions.NoBuffering),
                options,
                score => Run(score.Method, a, problems, score.Outcomes.AsSpan(group[0])));
        }

        return scores;
    }

    private static void Run(Method method, DenseMatrix<double> a, Problem[] problems, Span<Outcome> outcomes)
    {
        var estimate = new double[a.Columns];
        long start = Stopwatch.GetTimestamp();
        Estimator solve = method.Prepare(a);
        TimeSpan setUp = Stopwatch.GetElapsedTime(start);
        for (int i = 0; i < problems.Length; i++)
        {
            start = Stopwatch.GetTimestamp();
            int iterations = solve(problems[i], estimate);
            TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
            if (!Vectors.IsFinite(estimate))
            {
                throw new InvalidOperationException($"{method.Name} returned an estimate that is not finite.");
            }

            outcomes[i] = new Outcome(problems[i].Deviation(estimate), iterations, setUp, elapsed);
        }
    }
}
