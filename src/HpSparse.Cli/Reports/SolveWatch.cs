using System.Diagnostics;
using System.Numerics;
using HpSparse.Cli.Plots;

namespace HpSparse.Cli.Reports;

/// <summary>Follows a solve for the progress bar, the plot and the report's times.</summary>
/// <param name="run">Is told of each stage.</param>
/// <param name="problems">How many there are.</param>
/// <param name="start">When set-up began.</param>
internal sealed class SolveWatch(Run run, int problems, long start)
{
    private long? _solvingSince;

    public SolveResult[] Results { get; } = new SolveResult[problems];

    public ConvergenceTrace Trace { get; private set; } = new();

    public TimeSpan PrepareTime => Stopwatch.GetElapsedTime(start, _solvingSince ??= Stopwatch.GetTimestamp());

    public TimeSpan SolveTime => Stopwatch.GetElapsedTime(_solvingSince ??= Stopwatch.GetTimestamp());

    /// <summary>Counts all that went before as set-up, an abandoned first loop included.</summary>
    public void BeginSolving()
    {
        Trace = new();
        run.AllowStop();
        run.Begin(Describe);
        _solvingSince = Stopwatch.GetTimestamp();
    }

    /// <summary>The limits of a call, with an observer if a plot or a progress bar follows the iterations.</summary>
    public SolveControl<T> Control<T>(TimeSpan? timeLimit, bool isObserved)
        where T : unmanaged, IFloatingPointIeee754<T> => new()
        {
            TimeLimit = timeLimit,
            CancellationToken = run.Stopping,
            Observer = isObserved ? info => Trace.Record(info.Problem, info.Iteration, info.RelativeStep) : null,
        };

    private Activity Describe()
    {
        int done = Results.Count(result => result.Status != SolveStatus.None);
        return problems == 1
            ? new($"Solving: iteration {Trace.Iteration}")
            : new($"Solving: {done} of {problems} problems", (double)done / problems);
    }
}
