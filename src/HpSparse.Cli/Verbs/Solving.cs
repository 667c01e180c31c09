using System.Diagnostics;
using System.Numerics;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>The part of <c>hpsparse solve</c> that depends on the precision: prepare, solve, synthesise.</summary>
internal static class Solving<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Solution Solve(SolveRequest request, Run run)
    {
        SolveModel model = request.Model;
        Damage damage = request.Damage;
        int count = damage.Measurements.Rows;
        SolverMemory.Check(model, count);
        DenseArray measurements = damage.Measurements.Widen(model.MeasurementParts);
        T[] y = InputException.About(request.MeasurementsName, () => Precisions.Narrow<T>(measurements.Values));
        var s = new T[count * model.Matrix.Columns * model.CoefficientParts];
        bool hasUncertainty = (request.WantsUncertainty && Uncertainty.IsGivenBy(model)) || FrameError.AppliesTo(model);
        T[] deviation = hasUncertainty ? new T[s.Length] : [], probability = new T[deviation.Length];

        run.Begin("Preparing the solver");
        var watch = new SolveWatch(run, count, Stopwatch.GetTimestamp());
        SolveControl<T> control = damage.Declare(
            watch.Control<T>(request.TimeLimit, request.IsObserved) with { Deviation = deviation, Probability = probability });
        using WorkerPool? workers = request.Threads > 1 ? new(request.Threads) : null;
        model.Matrix.Instrument?.Calibrate(damage, workers);
        try
        {
            var setUp = new SetUp<T>(model, workers);
            if (model.JointSignals is null)
            {
                Solve(setUp, y, s, control, watch);
            }
            else
            {
                SparseSolver<T> joint = setUp.Prepare(setUp.Options);
                watch.BeginSolving();
                SolveResult result = joint.Solve(y, s, control);
                JointResults<T>.Share(result, setUp.A, measurements, s, new(damage, control.Outliers), watch.Results);
            }

            TimeSpan time = watch.SolveTime;
            if (FrameError.AppliesTo(model))
            {
                FrameError.Narrow(model, Precisions.Widen(s), Precisions.Widen(deviation), watch.Results);
            }

            return new(setUp.Coefficients(s), setUp.Signals(s), watch)
            {
                SolveTime = time,
                Start = request.ShowsStart ? Start(setUp, y, damage) : null,
                Damage = new(damage, control.Outliers),
                Uncertainty = hasUncertainty ? Uncertainty.Of(model, deviation, probability) : null,
            };
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(ModelOptions.Explain(refusal));
        }
    }

    private static void Solve(SetUp<T> setUp, T[] y, T[] s, SolveControl<T> control, SolveWatch watch)
    {
        int count = watch.Results.Length;
        if (count == 1 && setUp is { Options: AutoOptions auto, A: DenseMatrix<T> })
        {
            // Set-up is inside this call, so only the observer can tell when it is over.
            watch.Results[0] = AutoSolver.SolveOnce<T>(setUp.A, y, s, auto, control with { Observer = Observe });
            return;
        }

        SparseSolver<T> solver = setUp.Prepare(setUp.Options with { ReserveBatches = count > 1 });
        watch.BeginSolving();
        if (count == 1)
        {
            watch.Results[0] = solver.Solve(y, s, control);
        }
        else
        {
            solver.SolveBatch(new(y, count, solver.Rows), new(s, count, solver.Columns), watch.Results, control);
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

    /// <summary>The estimates before any iteration.</summary>
    private static DenseArray Start(SetUp<T> setUp, T[] y, Damage damage)
    {
        SparseSolver<T> solver = setUp.Prepare(setUp.Options with { MaxIterations = 0 });
        int count = y.Length / solver.Rows;
        var s = new T[count * solver.Columns];
        solver.SolveBatch(new(y, count, solver.Rows), new(s, count, solver.Columns), new SolveResult[count], damage.Declare<T>(default));
        return setUp.Signals(s);
    }
}
