namespace HpSparse.Benchmarks.Workloads;

/// <summary>Prepared work that can be run again and again. The report, the suite and the gate all time these.</summary>
/// <param name="run">Does the work once.</param>
/// <param name="units">How many iterations, passes, signals or samples that is.</param>
/// <param name="answer">Reads what the last run computed.</param>
internal sealed class Workload(Action run, int units, Func<double[]>? answer = null)
{
    public Action Run { get; } = run;

    public int Units { get; } = units;

    public static double[] Widen<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T> => Array.ConvertAll(values.ToArray(), double.CreateChecked);

    /// <summary>Runs once and returns what was computed.</summary>
    public double[] Answer()
    {
        Run();
        return LastAnswer();
    }

    public double[] LastAnswer() => answer?.Invoke() ?? throw new InvalidOperationException("This workload keeps no answer.");

    /// <summary>The bytes that one warm run allocates, right after a full collection has emptied any cache that can be trimmed.</summary>
    public long AllocatedBytes()
    {
        Run();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
