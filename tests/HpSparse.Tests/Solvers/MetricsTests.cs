using System.Diagnostics.Metrics;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

[Collection(nameof(Alone))]
public sealed class MetricsTests
{
    [Fact]
    public void Each_solve_is_told_by_its_status_without_allocating_and_a_warm_up_is_not()
    {
        DenseMatrix<double> a = SensingOperator.Gaussian<double>(60, 200, seed: 1);
        double[] y = a.Measure(Planted.Signal(200, 3)), s = new double[200];
        double[,] ys = new double[2, 60], estimates = new double[2, 200];
        var solver = new OmpSolver<double>(a);
        List<(string Instrument, double Value, object? Solver, object? Status)> heard = new(100);
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "HpSparse")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (source, value, tags, _) => heard.Add((source.Name, value, tags[0].Value, tags[1].Value)));
        listener.SetMeasurementEventCallback<int>(
            (source, value, tags, _) => heard.Add((source.Name, value, tags[0].Value, tags[1].Value)));
        listener.SetMeasurementEventCallback<double>(
            (source, value, tags, _) => heard.Add((source.Name, value, tags[0].Value, tags[1].Value)));
        listener.Start();

        solver.WarmUp();
        Assert.Empty(heard);
        Expect.NoAllocation(() => solver.Solve(y, s));
        ys[1, 0] = double.NaN;
        solver.SolveBatch(ys, estimates, new SolveResult[2]);
        AutoSolver.SolveOnce<double>(a, y, s);

        Assert.Equal(
            ["OmpSolver Exact", "OmpSolver Exact", "OmpSolver Exact", "OmpSolver InvalidInput", "AutoSolver Exact"],
            heard.Where(each => each.Instrument == "hpsparse.solves").Select(each => $"{each.Solver} {each.Status}"));
        Assert.Equal(3, heard.First(each => each.Instrument == "hpsparse.solve.iterations").Value);
        Assert.InRange(heard.First(each => each.Instrument == "hpsparse.solve.duration").Value, double.Epsilon, 600);
    }

    [Fact]
    public void A_name_tells_two_solvers_apart()
    {
        DenseMatrix<double> a = SensingOperator.Gaussian<double>(60, 200, seed: 1);
        double[] y = a.Measure(Planted.Signal(200, 3)), s = new double[200];
        var named = new OmpSolver<double>(a, new() { Name = "left" });
        var tones = new ToneSolver<double>([0, 1, 2, 3, 4, 5, 6, 7], isComplex: true, new() { Name = "tones", MaxTones = 1 });
        List<object?> names = new(10);
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "hpsparse.solves")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, _, tags, _) => names.Add(tags[^1].Key == "hpsparse.name" ? tags[^1].Value : null));
        listener.Start();

        Expect.NoAllocation(() => named.Solve(y, s));
        new OmpSolver<double>(a).Solve(y, s);
        AutoSolver.SolveOnce<double>(a, y, s, new() { Name = "once" });
        tones.Solve(y.AsSpan(0, 16), new Tone[1]);

        Assert.Equal(["left", "left", null, "once", "tones"], names);
    }
}
