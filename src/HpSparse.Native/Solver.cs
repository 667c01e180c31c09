using CommunityToolkit.HighPerformance;
using HpSparse.Native.Boundary;
using HpSparse.Native.Layouts;

namespace HpSparse.Native;

/// <summary><c>hpsparse_solver</c>: the default solver in either precision, and its workers.</summary>
internal abstract class Solver : IDisposable
{
    public static Solver Prepare(Source source, in Options options) =>
        source.Type.IsSingle ? new Solver<float>(source, options) : new Solver<double>(source, options);

    public abstract void Solve(Numbers y, Numbers s, in Control control, SizedArray<Result> result);

    public abstract void SolveBatch(Numbers y, Numbers s, in Control control, SizedArray<Result> results);

    public abstract void Dispose();
}

internal sealed class Solver<T> : Solver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>From this size on, the memory that a collection gives back is worth its pause.</summary>
    private const long LargeBytes = 64 << 20;

    private readonly WorkerPool? _workers;
    private readonly int _measurementParts;
    private readonly int _signalParts;
    private readonly bool _isLarge;
    private AutoSolver<T>? _solver;

    public Solver(Source source, in Options options)
    {
        Require.Unset(options.Colours != 0 || options.Separate != 0, "colours or separate", "of a solver, as only a fill takes them");
        long before = GC.GetAllocatedBytesForCurrentThread();
        SensingOperator<T> a = source.Create<T>();
        _measurementParts = source.Type.Parts;
        _signalParts = options.RealSignal != 0 ? 1 : _measurementParts;
        _workers = options.StartWorkers();
        try
        {
            _solver = new(_signalParts < _measurementParts ? ComplexOperator.ForRealSignal(a) : a, options.ToOptions(_workers));
        }
        catch
        {
            _workers?.Dispose();
            throw;
        }

        _isLarge = GC.GetAllocatedBytesForCurrentThread() - before >= LargeBytes;
    }

    private AutoSolver<T> Inner => _solver ?? throw new ArgumentException("solver is freed.");

    public override void Solve(Numbers y, Numbers s, in Control control, SizedArray<Result> result)
    {
        using var call = CallMemory<T>.Rent();
        result.Write(0, new(Inner.Solve(Measurements(y, problems: 1), Signals(s, problems: 1), control.ToControl(call))));
    }

    public override void SolveBatch(Numbers y, Numbers s, in Control control, SizedArray<Result> results)
    {
        using var call = CallMemory<T>.Rent();
        int problems = results.Count;
        ReadOnlySpan2D<T> measurements = Measurements(y, problems).AsSpan2D(problems, Inner.Rows);
        Span2D<T> signals = Signals(s, problems).AsSpan2D(problems, Inner.Columns);
        Span<SolveResult> outcomes = call.Results(problems);
        Inner.SolveBatch(measurements, signals, outcomes, control.ToControl(call));
        for (int problem = 0; problem < problems; problem++)
        {
            results.Write(problem, new(outcomes[problem]));
        }
    }

    /// <summary>Only allocation starts a collection, and the host may never allocate here again.</summary>
    public override void Dispose()
    {
        _workers?.Dispose();
        _solver = null;
        if (_isLarge)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        }
    }

    private ReadOnlySpan<T> Measurements(Numbers y, int problems) =>
        y.AsSpan<T>(nameof(y), _measurementParts, (long)problems * Inner.Rows / _measurementParts, "one for each row of A in each signal");

    private Span<T> Signals(Numbers s, int problems) =>
        s.AsSpan<T>(nameof(s), _signalParts, (long)problems * Inner.Columns / _signalParts, "one for each column of A in each signal");
}
