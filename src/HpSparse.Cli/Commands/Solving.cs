using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using HpSparse.Cli.Formats;

namespace HpSparse.Cli.Commands;

/// <summary>The part of <c>hpsparse solve</c> that depends on the precision: prepare, solve, synthesise.</summary>
internal static class Solving<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Solution Solve(SolveRequest request, Run run)
    {
        (int count, int length) = (request.Measurements.Count, request.Matrix.Columns);
        SolverMemory.Check(request, Unsafe.SizeOf<T>());
        DenseArray measurements = request.Measurements.Table.Widen(request.MeasurementParts);
        T[] y = InputException.About(request.MeasurementsName, () => Precisions.Narrow<T>(measurements.Values));
        var s = new T[count * length * request.CoefficientParts];

        long start = Stopwatch.GetTimestamp();
        using WorkerPool? workers = request.Threads > 1 ? new(request.Threads) : null;
        Basis<T>? basis = request.Basis is { } kind and not BasisKind.Auto
            ? InputException.About($"--basis {Flags.NameOf(kind)}", () => CreateBasis(kind, length, request.Shape))
            : null;
        SensingOperator<T> a = request.Matrix.Build<T>(request.MeasurementParts, run);
        a = request.MeasurementParts > request.CoefficientParts ? ComplexOperator.ForRealSignal(a) : a;
        run.Begin("Preparing the solver");
        var watch = new SolveWatch(run, count, start);
        SolveControl<T> control = watch.Control<T>(request.TimeLimit, request.IsObserved);
        DenseArray? first = null;
        TimeSpan solveTime;
        try
        {
            basis = a.IsComplex && basis is not null && request.Basis != BasisKind.Fourier ? Basis.ForComplexSignals(basis) : basis;
            a = basis is null ? a : a.Compose(basis);
            SolverOptions options = request.Options with { Workers = workers };
            if (options is AutoOptions plain && request.Form is { } form)
            {
                options = plain with { Prior = (plain.Prior ?? new()) with { Form = form } };
            }

            if (request.IsJoint && options is AutoOptions auto)
            {
                var joint = new AutoSolver<T>(a, auto with { Prior = (auto.Prior ?? new()) with { JointSignals = count } });
                watch.BeginSolving();
                JointResults<T>.Share(joint.Solve(y, s, control), a, measurements, s, watch.Results);
            }
            else
            {
                Solve(a, options, y, s, control, watch);
            }

            solveTime = watch.SolveTime;
            if (request.ShowsStart)
            {
                var estimates = new T[s.Length];
                Prepare(a, options with { MaxIterations = 0 }).SolveBatch(new(y, count, a.Rows), new(estimates, count, a.Columns), new SolveResult[count]);
                first = new(count, length, Precisions.Widen(estimates)) { Parts = request.SignalParts };
            }
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(SolverFlags.Explain(refusal));
        }

        var coefficients = new DenseArray(count, length, Precisions.Widen(s)) { Parts = request.CoefficientParts };
        DenseArray signals = basis is null ? coefficients : Synthesize(basis, coefficients, s);

        // Real data gives Fourier coefficients in conjugate pairs, whose imaginary parts cancel.
        signals = request.SignalParts == 1 ? signals.Part(0) : signals;
        return new(coefficients, signals, watch) { SolveTime = solveTime, Start = first };
    }

    private static Basis<T> CreateBasis(BasisKind kind, int length, ImageShape? shape) => (kind, shape) switch
    {
        (BasisKind.Haar, (int height, int width)) => Basis.Haar<T>(height, width),
        (BasisKind.Db4, (int height, int width)) => Basis.Db4<T>(height, width),
        (BasisKind.Fourier, (int height, int width)) => Basis.Fourier<T>(height, width),
        (_, (int height, int width)) => Basis.Dct<T>(height, width),
        (BasisKind.Haar, null) => Basis.Haar<T>(length),
        (BasisKind.Db4, null) => Basis.Db4<T>(length),
        (BasisKind.Fourier, null) => Basis.Fourier<T>(length),
        (_, null) => Basis.Dct<T>(length),
    };

    private static void Solve(SensingOperator<T> a, SolverOptions options, T[] y, T[] s, SolveControl<T> control, SolveWatch watch)
    {
        int count = watch.Results.Length;
        if (count == 1 && options is AutoOptions auto && a is DenseMatrix<T>)
        {
            // Set-up is inside this call, so only the observer can tell when it is over.
            watch.Results[0] = AutoSolver.SolveOnce<T>(a, y, s, auto, control with { Observer = Observe });
            return;
        }

        SparseSolver<T> solver = Prepare(a, options with { ReserveBatches = count > 1 });
        watch.BeginSolving();
        if (count == 1)
        {
            watch.Results[0] = solver.Solve(y, s, control);
        }
        else
        {
            solver.SolveBatch(new ReadOnlySpan2D<T>(y, count, a.Rows), new Span2D<T>(s, count, a.Columns), watch.Results, control);
        }

        void Observe(IterationInfo<T> info)
        {
            if (info.Iteration == 1)
            {
                watch.BeginSolving();
            }

            control.Observer?.Invoke(info);
        }
    }

    private static SparseSolver<T> Prepare(SensingOperator<T> a, SolverOptions options) => options switch
    {
        AutoOptions auto => new AutoSolver<T>(a, auto),
        ZapOptions zap => new ZapSolver<T>(a, zap),
        LmsOptions lms => new LmsSolver<T>(a, lms),
        NlmsOptions nlms => new NlmsSolver<T>(a, nlms),
        EfwLmsOptions efwLms => new EfwLmsSolver<T>(a, efwLms),
        OmpOptions omp => new OmpSolver<T>(a, omp),
        _ => throw new UnreachableException(),
    };

    private static DenseArray Synthesize(Basis<T> basis, DenseArray layout, T[] coefficients)
    {
        var signals = new T[coefficients.Length];
        var scratch = new T[basis.ScratchLength];
        for (int start = 0; start < signals.Length; start += basis.Length)
        {
            basis.Synthesize(coefficients.AsSpan(start, basis.Length), signals.AsSpan(start, basis.Length), scratch);
        }

        return Array.TrueForAll(signals, T.IsFinite)
            ? layout with { Values = Precisions.Widen(signals) }
            : throw new InputException("the signal is too large for this precision. Scale the measurements down.");
    }
}
