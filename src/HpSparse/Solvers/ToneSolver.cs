using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Tones;

namespace HpSparse;

/// <summary>
/// Finds the tones in y(t) = Σ c·exp(2πi·f·t) + white noise, with frequencies that lie on no grid. Delays seen on carriers and directions
/// seen by antennas are such frequencies too. It is told neither the count nor the noise.
/// </summary>
/// <remarks>
/// The constructor validates, prepares the search and reserves memory. After that a solver is safe to share between threads, a solve
/// allocates nothing, and no result depends on an earlier call.
/// </remarks>
/// <typeparam name="T">The type of the samples, <see cref="float"/> or <see cref="double"/>. The fit is in double for both.</typeparam>
public sealed class ToneSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly string? _name;
    private readonly TonePlan _plan;
    private readonly Pool<ToneRecovery> _pool;
    private readonly WorkerPool? _workers;

    /// <summary>Prepares for one set of positions.</summary>
    /// <param name="positions">Where the samples lie, in any order and unit: indices with gaps, times, carriers, antennas.</param>
    /// <param name="isComplex">Whether each sample is a real and an imaginary part. A real signal has real tones and a level.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// The positions repeat, are not finite or are too few; the band is empty, ambiguous or too wide for their span; or an option is out
    /// of range.
    /// </exception>
    public ToneSolver(ReadOnlySpan<double> positions, bool isComplex, ToneOptions? options = null)
    {
        Guard.Precision<T>();
        options ??= new();
        options.Validate();
        SolveMetrics.Prepare();
        _name = options.Name;
        _plan = new TonePlan(positions, isComplex, options);
        _workers = options.Workers;
        _pool = new Pool<ToneRecovery>(() => new ToneRecovery(_plan));
        _pool.Reserve(options.Concurrency, extra: options.ReserveBatches ? (_workers?.Threads ?? 1) - 1 : 0);
    }

    /// <summary>
    /// How many tones a solve writes for each snapshot: <see cref="ToneOptions.MaxTones"/>, and one more for a real signal's level.
    /// </summary>
    public int Capacity => _plan.Capacity;

    /// <summary>Where the search starts: as the options say, or else as the positions suggest.</summary>
    public double MinFrequency => _plan.Sampling.ToOuter(_plan.Band.Low);

    /// <summary>Where the search ends.</summary>
    public double MaxFrequency => _plan.Sampling.ToOuter(_plan.Band.High);

    /// <summary>Finds the tones of one signal, or those that its snapshots share.</summary>
    /// <param name="y">
    /// For each snapshot, the samples in the order of the positions. <see cref="ComplexExtensions.AsPairs(Complex[])"/> lets complex
    /// ones in.
    /// </param>
    /// <param name="tones">
    /// Receives <see cref="Capacity"/> entries for each snapshot: the tones, strongest first, and then zeros. The last entry of a real
    /// snapshot is its level, as a tone of frequency 0.
    /// </param>
    /// <param name="control">A warm start and limits for this call.</param>
    /// <returns>
    /// How the solve ended. <see cref="SolveResult.SupportSize"/> counts the tones, <see cref="SolveResult.Intercept"/> is the level, and
    /// <see cref="SolveResult.EstimatedError"/> is that of the tones' sum from the first position to the last, gaps included.
    /// </returns>
    /// <exception cref="ArgumentException">A span has the wrong length, or the time limit is negative.</exception>
    public SolveResult Solve(ReadOnlySpan<T> y, Span<Tone> tones, in ToneControl control = default)
    {
        CheckLengths(y.Length, tones.Length);
        Span<SolveResult> result = [default];
        long start = SolveMetrics.Start();
        Run(workers: null, y.AsSpan2D(1, y.Length), tones.AsSpan2D(1, tones.Length), result, control);
        SolveMetrics.Record(start, nameof(ToneSolver<>), result, _name);
        return result[0];
    }

    /// <summary>Solves many problems, each as <see cref="Solve"/> would. <see cref="SolverOptions.Workers"/> share them out.</summary>
    /// <param name="y">One problem in each row.</param>
    /// <param name="tones">Receives one problem's tones in each row.</param>
    /// <param name="results">Receives a result for each problem.</param>
    /// <param name="control">A warm start and limits. The limits apply to the batch as a whole.</param>
    /// <exception cref="ArgumentException">The shapes do not match, or the time limit is negative.</exception>
    public void SolveBatch(ReadOnlySpan2D<T> y, Span2D<Tone> tones, Span<SolveResult> results, in ToneControl control = default)
    {
        Guard.Length(results.Length, y.Height, nameof(results), "one for each problem");
        Guard.Range(tones.Height == y.Height, tones.Height, "that of y, one row for each problem", "tones.Height");
        if (y.Height > 0)
        {
            CheckLengths(y.Width, tones.Width);
        }

        long start = SolveMetrics.Start();
        Run(_workers, y, tones, results, control);
        SolveMetrics.Record(start, nameof(ToneSolver<>), results, _name);
    }

    /// <summary>Writes the sum of some tones at any positions. It allocates nothing.</summary>
    /// <param name="tones">For the whole fit, all the entries of one snapshot.</param>
    /// <param name="positions">In the unit of the solver's.</param>
    /// <param name="values">Receives a value for each position, or a real and an imaginary part.</param>
    /// <exception cref="ArgumentException">A number is out of range, a length is wrong, or the spans overlap.</exception>
    public void Evaluate(ReadOnlySpan<Tone> tones, ReadOnlySpan<double> positions, Span<T> values)
    {
        Guard.Length(values.Length, _plan.Sampling.Parts * positions.Length, nameof(values), "one for each position, or two if complex");
        Guard.Range(Vectors<double>.IsFinite(positions), "not finite throughout", "free of NaN and infinity", nameof(positions));
        Guard.Apart(MemoryMarshal.Cast<double, T>(positions), values, nameof(positions), nameof(values));
        Synthesis.Write(tones, positions, _plan.Sampling.Parts, values);
    }

    /// <summary>Solves a made-up problem, so that the first real call does not wait for the compiler. Call it once at start-up.</summary>
    public void WarmUp()
    {
        // A square wave has tones enough to reach every stage.
        Points points = _plan.Sampling.Samples;
        var y = new T[1, _plan.Snapshots * points.Length];
        for (int point = 0; point < points.Length; point++)
        {
            double cycles = (_plan.Band.Middle * points.Times[point]) + points.Phases[point];
            y[0, point] = double.CosPi(2 * cycles) > 0 ? T.One : -T.One;
        }

        var control = new ToneControl { TimeLimit = TimeSpan.FromSeconds(1) };
        Run(workers: null, y, new Tone[1, _plan.Snapshots * Capacity], new SolveResult[1], control);
        Evaluate([new(0, 1)], [0], new T[_plan.Sampling.Parts]);
    }

    private void Run(WorkerPool? workers, ReadOnlySpan2D<T> y, Span2D<Tone> tones, Span<SolveResult> results, in ToneControl control)
    {
        int claimed = 0;
        var limits = new Limits(control.TimeLimit, control.CancellationToken);
        WorkerPool.Run(
            workers,
            new ToneBatch<T>(_pool, ref claimed) { Y = y, Tones = tones, Results = results, IsWarm = control.WarmStart, Limits = limits });
    }

    private void CheckLengths(int y, int tones)
    {
        Guard.Length(y, _plan.Snapshots * _plan.Length, nameof(y), "one for each position and snapshot, or two if complex");
        Guard.Length(tones, _plan.Snapshots * Capacity, nameof(tones), "Capacity for each snapshot");
    }
}
