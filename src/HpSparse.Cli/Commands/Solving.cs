using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using HpSparse.Cli.Formats;
using HpSparse.Cli.Plots;

namespace HpSparse.Cli.Commands;

/// <summary>The part of <c>hpsparse solve</c> that depends on the precision: prepare, solve, synthesise.</summary>
internal static class Solving<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Solution Solve(SolveRequest request, Run run)
    {
        (int count, int length) = (request.Measurements.Count, request.Matrix.Columns);
        SolverMemory.Check(request, Unsafe.SizeOf<T>());
        T[] y = InputException.About(request.MeasurementsName, () => Precisions.Narrow<T>(request.Measurements.Table.Values));
        var s = new T[count * length];

        long start = Stopwatch.GetTimestamp();
        using WorkerPool? workers = request.Threads > 1 ? new(request.Threads) : null;
        Basis<T>? basis = request.Basis is { } kind
            ? InputException.About($"--basis {Flags.NameOf(kind)}", () => CreateBasis(kind, length, request.Shape))
            : null;
        SparseSolver<T> solver = Prepare(request, basis, workers, run);
        TimeSpan prepareTime = Stopwatch.GetElapsedTime(start);

        var trace = new ConvergenceTrace();
        var control = new SolveControl<T>
        {
            TimeLimit = request.TimeLimit,
            CancellationToken = run.AllowStop(),
            Observer = request.IsObserved ? info => trace.Record(info.Problem, info.Iteration, info.RelativeStep) : null,
        };
        var results = new SolveResult[count];
        run.Begin(() => count == 1 ? new($"Solving: iteration {trace.Iteration}") : DescribeBatch(results));

        start = Stopwatch.GetTimestamp();
        if (count == 1)
        {
            results[0] = solver.Solve(y, s, control);
        }
        else
        {
            solver.SolveBatch(new ReadOnlySpan2D<T>(y, count, solver.Rows), new Span2D<T>(s, count, length), results, control);
        }

        TimeSpan solveTime = Stopwatch.GetElapsedTime(start);
        var coefficients = new DenseArray(count, length, Precisions.Widen(s));
        DenseArray signals = basis is null ? coefficients : new(count, length, Precisions.Widen(Synthesize(basis, s)));
        return new(coefficients, signals, results, trace, prepareTime, solveTime);
    }

    private static Basis<T> CreateBasis(BasisKind kind, int length, ImageShape? shape) => (kind, shape) switch
    {
        (BasisKind.Haar, (int height, int width)) => Basis.Haar<T>(height, width),
        (BasisKind.Db4, (int height, int width)) => Basis.Db4<T>(height, width),
        (_, (int height, int width)) => Basis.Dct<T>(height, width),
        (BasisKind.Haar, null) => Basis.Haar<T>(length),
        (BasisKind.Db4, null) => Basis.Db4<T>(length),
        (_, null) => Basis.Dct<T>(length),
    };

    private static SparseSolver<T> Prepare(SolveRequest request, Basis<T>? basis, WorkerPool? workers, Run run)
    {
        SensingOperator<T> a = request.Matrix.Build<T>(run);
        run.Begin("Preparing the solver");
        try
        {
            a = basis is null ? a : a.Compose(basis);
            return (request.Options with { Workers = workers, ReserveBatches = request.Measurements.Count > 1 }) switch
            {
                AutoOptions options => new AutoSolver<T>(a, options),
                ZapOptions options => new ZapSolver<T>(a, options),
                LmsOptions options => new LmsSolver<T>(a, options),
                NlmsOptions options => new NlmsSolver<T>(a, options),
                EfwLmsOptions options => new EfwLmsSolver<T>(a, options),
                OmpOptions options => new OmpSolver<T>(a, options),
                _ => throw new UnreachableException(),
            };
        }
        catch (ArgumentException refusal)
        {
            // The library speaks of its classes and properties, and the user knows them as flags.
            throw new InputException(InputException.CauseOf(refusal)
                .Replace("Sparsity is", "--sparsity is")
                .Replace("Intercept needs", "--intercept needs")
                .Replace("AutoSolver", "--method auto")
                .Replace("ZapSolver", "--method zap"));
        }
    }

    private static Activity DescribeBatch(SolveResult[] results)
    {
        int done = results.Count(result => result.Status != SolveStatus.None);
        return new($"Solving: {done} of {results.Length} problems", (double)done / results.Length);
    }

    private static T[] Synthesize(Basis<T> basis, T[] coefficients)
    {
        var signals = new T[coefficients.Length];
        var scratch = new T[basis.ScratchLength];
        for (int start = 0; start < signals.Length; start += basis.Length)
        {
            basis.Synthesize(coefficients.AsSpan(start, basis.Length), signals.AsSpan(start, basis.Length), scratch);
        }

        return Array.TrueForAll(signals, T.IsFinite)
            ? signals
            : throw new InputException("the signal is too large for this precision. Scale the measurements down.");
    }
}
