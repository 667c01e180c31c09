using CommunityToolkit.HighPerformance;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse;

/// <summary>Recovers sparse signals s from measurements y = As, for one operator A.</summary>
/// <remarks>
/// The constructor validates, factorises and reserves memory. After that a solver is safe to share between threads,
/// a solve allocates nothing, and no result depends on an earlier call.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract class SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SolverOptions _options;
    private readonly string _name;
    private readonly bool _hasComplexMeasurements;
    private readonly Pool<Workspace<T>> _singles;
    private Pool<Workspace<T>> _batches;

    private protected SparseSolver(SensingOperator<T> a, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(a);
        options.Validate();
        _options = options;
        _name = GetType().Name.Split('`')[0];
        SolveMetrics.Prepare();
        _batches = _singles = new Pool<Workspace<T>>(() => CreateWithSlots(forBatches: false));
        Rows = Sizes.Of(a, (long)a.Rows * options.Signals);
        Columns = Sizes.Of(a, (long)a.Columns * options.Signals);
        IsComplex = a.IsComplex;
        _hasComplexMeasurements = a.Layout.MeasurementParts == 2;
    }

    /// <summary>M, the length of y.</summary>
    public int Rows { get; }

    /// <summary>N, the length of s.</summary>
    public int Columns { get; }

    internal bool IsComplex { get; }

    /// <summary>Recovers one signal.</summary>
    /// <param name="y">The M measurements.</param>
    /// <param name="s">Receives the N entries of the estimate.</param>
    /// <param name="control">A warm start, limits and an observer for this call.</param>
    /// <returns>How the solve ended. Bad numbers in <paramref name="y"/> are a status, not an exception.</returns>
    /// <exception cref="ArgumentException">A span has the wrong length, the spans overlap, or the time limit is negative.</exception>
    public SolveResult Solve(ReadOnlySpan<T> y, Span<T> s, in SolveControl<T> control = default)
    {
        SpanGuard.Validate(y, s, Rows, Columns);
        SpanGuard.Validate(control, _options, y, s, problems: 1, _hasComplexMeasurements);
        var limits = new Limits(control.TimeLimit, control.CancellationToken);
        Workspace<T> workspace = _singles.Rent();
        try
        {
            long start = SolveMetrics.Start();
            SolveResult result = workspace.Slots[0].Solve(y, s, control, limits);
            SolveMetrics.Record(control.IsRehearsal ? 0 : start, _name, [result], _options.Name);
            return result;
        }
        finally
        {
            workspace.Release();
            _singles.Return(workspace);
        }
    }

    /// <summary>
    /// Recovers many signals. On a dense matrix, some solvers work on them
    /// together with matrix products, which round differently from <see cref="Solve"/>. A problem's result does not depend on
    /// the others, on its place among them or on the number of threads.
    /// </summary>
    /// <param name="y">B×M: one problem in each row.</param>
    /// <param name="s">B×N: receives one estimate in each row.</param>
    /// <param name="results">Receives B results.</param>
    /// <param name="control">A warm start, limits and an observer. The limits apply to the batch as a whole.</param>
    /// <exception cref="ArgumentException">The shapes do not match, the spans overlap, or the time limit is negative.</exception>
    public void SolveBatch(ReadOnlySpan2D<T> y, Span2D<T> s, Span<SolveResult> results, in SolveControl<T> control = default)
    {
        SpanGuard.Validate(y, s, results.Length, Rows, Columns);
        for (int problem = 0; problem < y.Height; problem++)
        {
            SpanGuard.Validate(control, _options, y.GetRowSpan(problem), s.GetRowSpan(problem), y.Height, _hasComplexMeasurements);
        }

        int claimed = 0;
        long start = SolveMetrics.Start();
        var limits = new Limits(control.TimeLimit, control.CancellationToken);
        WorkerPool.Run(_options.Workers, new Batch<T>(_batches, y, s, results, control, limits, ref claimed));
        SolveMetrics.Record(control.IsRehearsal ? 0 : start, _name, results, _options.Name);
    }

    /// <summary>
    /// Solves a few made-up problems, so that the first real call does not wait for the compiler. Call it once at start-up.
    /// It covers batches if <see cref="SolverOptions.ReserveBatches"/> is set.
    /// </summary>
    public void WarmUp() => Rehearsal<T>.Run(this, _singles, _options);

    /// <summary>One thread's memory. It is for batches only if <see cref="Reserve"/> was told that they have their own.</summary>
    private protected abstract Workspace<T> CreateWorkspace(bool forBatches);

    /// <summary>The last step of every solver's constructor.</summary>
    /// <param name="batchesDiffer">Whether a batch advances its problems together, in workspaces of its own.</param>
    private protected void Reserve(bool batchesDiffer = false)
    {
        if (batchesDiffer)
        {
            _batches = new Pool<Workspace<T>>(() => CreateWithSlots(forBatches: true));
            _singles.Reserve(_options.Concurrency, extra: 0);
        }

        if (_options.ReserveBatches)
        {
            _batches.Reserve(_options.Concurrency, extra: (_options.Workers?.Threads ?? 1) - 1);
        }
        else if (!batchesDiffer)
        {
            _singles.Reserve(_options.Concurrency, extra: 0);
        }
    }

    private Workspace<T> CreateWithSlots(bool forBatches)
    {
        Workspace<T> workspace = CreateWorkspace(forBatches);
        bool takesBatches = forBatches || _batches == _singles;
        workspace.Widen(takesBatches && _options.ReserveBatches ? int.MaxValue : 1);
        return workspace;
    }
}
