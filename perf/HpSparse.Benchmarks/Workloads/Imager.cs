namespace HpSparse.Benchmarks.Workloads;

/// <summary>A square picture, as an instrument measures it.</summary>
internal sealed class Imager<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Func<SensingOperator<T>> _build;
    private readonly double[] _truth;

    /// <param name="build">Makes the operator.</param>
    /// <param name="truth">The picture.</param>
    /// <param name="noise">The standard deviation of the noise in a measurement.</param>
    public Imager(Func<SensingOperator<T>> build, double[] truth, double noise)
    {
        (_build, _truth) = (build, truth);
        SensingOperator<T> a = build();
        var clean = new T[a.Rows];
        a.Apply(Array.ConvertAll(truth, T.CreateChecked), clean);
        var random = new Random(1);
        Measurements = Array.ConvertAll(clean, value => value + T.CreateChecked(noise * Problem<T>.Normal(random)));
    }

    public T[] Measurements { get; }

    /// <summary>Builds the operator and the solver, and solves.</summary>
    public Workload Reconstruction()
    {
        int side = (int)Math.Sqrt(_truth.Length);
        var picture = new T[_truth.Length];
        var options = new AutoOptions { Prior = new() { Form = SignalForm.Picture(side, side) }, Concurrency = 1 };
        return new(() => new AutoSolver<T>(_build(), options).Solve(Measurements, picture), units: 1, () => Workload.Widen<T>(picture));
    }

    /// <summary>One product and one with the adjoint.</summary>
    public Workload Products()
    {
        SensingOperator<T> a = _build();
        T[] x = new T[a.Columns], y = new T[a.Rows], scratch = new T[a.ScratchLength];
        return new(Run, units: 1);

        void Run()
        {
            a.ApplyAdjoint(Measurements, x, scratch);
            a.Apply(x, y, scratch);
        }
    }

    /// <summary>The PSNR of an estimate, over the pixels that count.</summary>
    public double Decibels(double[] estimate, Func<int, bool> counts) =>
        10 * Math.Log10(255 * 255 / Enumerable.Range(0, _truth.Length).Where(counts).Average(i => Math.Pow(estimate[i] - _truth[i], 2)));
}
