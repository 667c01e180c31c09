using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// One problem on its way through a method. A method supplies <see cref="Start"/>, <see cref="Step"/> and
/// <see cref="Finish"/>, and inherits bad input, limits, observers and units: it sees y and s scaled by powers of two
/// to about unit size, so nothing in it overflows and its bits do not depend on the caller's units.
/// </summary>
/// <param name="shape">The operator's size and scale.</param>
/// <param name="maxIterations">The iteration limit.</param>
internal abstract class Recovery<T>(Shape<T> shape, int maxIterations)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _fitted = new(shape.Rows);
    private Memory<bool> _outliers;

    public Buffer<T> Estimate { get; } = new(shape.Columns);

    public Shape<T> Shape => shape;

    public int Problem { get; private set; }

    public int Iterations { get; private set; }

    public double RelativeStep { get; protected set; }

    /// <summary>Null while the problem is still running.</summary>
    public SolveStatus? Status { get; private set; }

    public Measurements<T> Measurements { get; } = new(shape);

    /// <summary>The same row by row, if they are damaged.</summary>
    public Readings<T> Readings { get; } = new(shape);

    public bool IsDamaged => Readings.Damage.IsPresent;

    public Limits Limits { get; private set; }

    public Uncertainty<T> Uncertainty { get; private set; }

    /// <inheritdoc cref="SolveControl{T}.TriesEveryStage"/>
    public bool TriesEveryStage { get; private set; }

    /// <summary>Whether anyone will read <see cref="RelativeStep"/>.</summary>
    protected bool IsObserved { get; private set; }

    /// <summary>
    /// The limits are checked when the iteration count has none of these bits set. Reading the clock can cost as much as a step.
    /// </summary>
    protected int PollMask { get; init; }

    private int SignalExponent => Measurements.Exponent - shape.Exponent;

    [MethodImpl(Jit.Hot)]
    public SolveResult Solve(ReadOnlySpan<T> y, Span<T> s, in SolveControl<T> control, in Limits limits)
    {
        if (Begin(0, y, s, control, limits) is { } immediate)
        {
            return immediate;
        }

        RunToEnd(control.Observer);
        return End(s);
    }

    /// <summary>Steps until there is a status.</summary>
    [MethodImpl(Jit.Hot)]
    public void RunToEnd(Action<IterationInfo<T>>? observer)
    {
        while (Status is null)
        {
            Record(Step(), observer);
        }
    }

    /// <summary>Takes on a problem, or returns the result of one that needs no work.</summary>
    public SolveResult? Begin(int problem, ReadOnlySpan<T> y, Span<T> s, in SolveControl<T> control, in Limits limits)
    {
        bool warm = control.WarmStart;
        if ((Readings.Load(y, control, problem) ?? (warm && !Vectors<T>.IsFinite(s) ? SolveStatus.InvalidInput : null)) is { } fault)
        {
            return new SolveResult { Status = fault, RelativeResidual = 1 };
        }

        Estimate.Padded.Clear();
        Uncertainty = Uncertainty<T>.Of(control, problem, s.Length);
        _outliers = control.Outliers.IsEmpty ? default : control.Outliers.Slice(problem * shape.Measurements, shape.Measurements);
        if (!(IsDamaged ? LoadDamaged(limits) : Measurements.Load(y)))
        {
            Ending ending = Readings.Damage.HasOutliers ? new(SolveStatus.Converged, Support: 0) : Ending.NothingToExplain;
            return Report(TryWrite(s) ? WithOffset(ending, s) : new(SolveStatus.Diverged), iterations: 0, residual: 0, s);
        }

        if (!warm && limits.Reached is { } reached)
        {
            return GiveUp(reached, iterations: 0, s);
        }

        Problem = problem;
        Limits = limits;
        IsObserved = control.Observer is not null;
        TriesEveryStage = control.TriesEveryStage;
        Iterations = 0;
        RelativeStep = 1;
        Measurements.Shrink(Load());

        // A start so large that the answer lies below its rounding is no start.
        warm = warm && Math.ScaleB(Real<T>.Epsilon * Real<T>.ToDouble(Vectors<T>.MaxAbs(s)), -SignalExponent) < 1;
        if (warm)
        {
            Scaling<T>.Shift(s, -SignalExponent, Estimate.Span);
            AddOffset(-1, Estimate.Span);
            Vectors<T>.Flush(Estimate.Padded, Real<T>.From(Real<T>.Negligible));
        }

        Status = Start(warm) ?? (maxIterations == 0 ? SolveStatus.IterationLimit : limits.Reached);
        return null;
    }

    /// <summary>One iteration. Returns a status to end the solve.</summary>
    public abstract SolveStatus? Step();

    /// <summary>Counts an iteration, shows it to the observer and applies the limits.</summary>
    [MethodImpl(Jit.Inline | MethodImplOptions.AggressiveOptimization)]
    public void Record(SolveStatus? outcome, Action<IterationInfo<T>>? observer)
    {
        Iterations++;
        observer?.Invoke(new IterationInfo<T>(this));
        if (outcome is not null || Iterations >= maxIterations)
        {
            Status = outcome ?? SolveStatus.IterationLimit;
        }
        else if ((Iterations & PollMask) == 0)
        {
            Status = Limits.Reached;
        }
    }

    /// <summary>Finishes a problem whose <see cref="Status"/> is set, and writes its estimate.</summary>
    public SolveResult End(Span<T> s)
    {
        Ending ending = Vectors<T>.IsFinite(Estimate.Span) ? Finish(Status.GetValueOrDefault()) : default;
        bool written = ending.Status != SolveStatus.None && TryCopyEstimateTo(s);
        if (written && T.IsSubnormal(Vectors<T>.MaxAbs(s)))
        {
            // The answer is so small that writing it lost digits, and the result must describe what was written.
            Scaling<T>.Shift(s, -SignalExponent, Estimate.Span);
            AddOffset(-1, Estimate.Span);
            ending = ending.WithoutClaims();
        }

        if (IsDamaged && shape.Centring.Count > 0)
        {
            Measurements.RefitIntercept(Predict(Estimate.Padded));
        }

        double residual = Residual(Estimate.Padded);
        bool finite = double.IsFinite(residual) && double.IsFinite(Intercept(part: 0) ?? 0) && double.IsFinite(Intercept(part: 1) ?? 0);
        return written && finite ? Report(WithOffset(ending, s), Iterations, residual, s) : GiveUp(SolveStatus.Diverged, Iterations, s);
    }

    /// <summary>Lets go of the caller's memory and cancellation token, and so of all that is registered with it.</summary>
    public void Release() => (Limits, Uncertainty, _outliers) = (default, default, default);

    /// <summary>Makes a fit the estimate in place of a mean. Its squared error is the mean's, plus the square of their distance.</summary>
    public Ending Adopt(ReadOnlySpan<T> fit, Ending mean, int support)
    {
        Uncertainty.Recentre(Estimate.Span, fit);
        double energy = Vectors<T>.Energy(Estimate.Span), distance = Vectors<T>.Track(fit, Estimate.Span);
        double? share = mean.Error * mean.Error;
        share += share < 1 ? (1 - share) * distance / energy : 0;
        double? error = share is { } known ? Math.Sqrt(Math.Min(1, known)) : null;
        return new Ending(mean.WithoutClaims().Status, support, Error: error) { HasMoments = mean.HasMoments };
    }

    /// <summary>Writes the estimate in the caller's units, or zeros if it does not fit the precision's range.</summary>
    public bool TryCopyEstimateTo(Span<T> s)
    {
        Publish();
        return TryWrite(s);
    }

    /// <summary>Measures a signal, in whatever units.</summary>
    public void Simulate(ReadOnlySpan<T> s, Span<T> y)
    {
        s.CopyTo(Estimate.Span);
        Predict(Estimate.Padded)[..shape.Rows].CopyTo(y);
    }

    /// <summary>‖y − As‖, for an s that is padded to whole cache lines.</summary>
    public double Residual(ReadOnlySpan<T> s)
    {
        Vectors<T>.Axpy(-T.One, Measurements.Padded, Image(s));
        return Vectors<T>.IsFinite(_fitted.Padded) ? Scaling<T>.Norm(_fitted.Padded) : double.PositiveInfinity;
    }

    /// <summary>As, weighed as the measurements are.</summary>
    public Span<T> Image(ReadOnlySpan<T> s)
    {
        Span<T> image = Predict(s);
        Measurements.Weights.Apply(image);
        return image;
    }

    /// <summary>As, for an s that is padded to whole cache lines. It is the caller's until the next call.</summary>
    public Span<T> Predict(ReadOnlySpan<T> s)
    {
        _fitted.Padded.Clear();
        Measure(s, _fitted.Padded);
        return _fitted.Padded;
    }

    /// <summary>A caller's value of the dimension sᵖ, in the units that the method sees.</summary>
    public double FromSignalUnits(double value, int power = 1) => Math.ScaleB(value, -power * SignalExponent);

    /// <summary>The variance of one entry of y in the units that the method sees, given the caller's σ at a weight of 1.</summary>
    protected double NoiseVarianceOf(double sigma) =>
        Math.Pow(Math.ScaleB(sigma, -Measurements.Exponent) / Math.Sqrt(Readings.Damage.MeanWeight), 2) / shape.MeasurementParts;

    /// <summary>Marks the readings that are plainly wild, so that they do not set the units. It may load the measurements.</summary>
    protected virtual void Screen(in Limits limits)
    {
    }

    /// <summary>Reads <see cref="Measurements"/>. Returns e to have y and s scaled by a further 2⁻ᵉ.</summary>
    protected virtual int Load() => 0;

    /// <summary>
    /// Resets all state. <see cref="Estimate"/> is zero unless <paramref name="warm"/>. Returns a status to take no step.
    /// </summary>
    protected abstract SolveStatus? Start(bool warm);

    /// <summary>Brings <see cref="Estimate"/> up to date, for a method that does not keep it so.</summary>
    protected virtual void Publish()
    {
    }

    /// <summary>Polishes the estimate if the status allows.</summary>
    protected abstract Ending Finish(SolveStatus status);

    /// <summary>y = As, for spans that are padded to whole cache lines.</summary>
    protected abstract void Measure(ReadOnlySpan<T> s, Span<T> y);

    /// <summary>Replaces the estimate with zero if that fits y better, and tells whether it did.</summary>
    protected bool DropIfWorseThanZero()
    {
        bool worse = Residual(Estimate.Padded) > Scaling<T>.Norm(Measurements.Padded);
        if (worse)
        {
            Estimate.Padded.Clear();
        }

        return worse;
    }

    private bool LoadDamaged(in Limits limits)
    {
        if (Readings.Damage.AllowsOutliers)
        {
            Screen(limits);
        }

        // If only clipped rows show any signal, fits need them.
        return Measurements.Load(Readings)
            || (Triage<T>.AdmitClipped(Readings.Damage, Readings.Values, tolerance: 0) && Measurements.Load(Readings));
    }

    private bool TryWrite(Span<T> s)
    {
        Estimate.Span.CopyTo(s);
        AddOffset(1, s);
        bool isZero = Vectors<T>.MaxAbs(s) == T.Zero;
        Scaling<T>.Shift(s, SignalExponent, s);
        if (Vectors<T>.IsFinite(s) && (isZero || Vectors<T>.MaxAbs(s) > T.Zero))
        {
            return true;
        }

        s.Clear();
        return false;
    }

    private void AddOffset(int sign, Span<T> s)
    {
        if (Measurements.Offset != 0)
        {
            Vectors<T>.Axpy(Real<T>.From(sign * Measurements.Offset), shape.Baseline!.Signal, s);
        }
    }

    /// <summary>Restates an ending for the signal that was written, which has its offset back. An exact one keeps its true zeros.</summary>
    private Ending WithOffset(Ending ending, Span<T> s)
    {
        if (Measurements.Offset == 0)
        {
            return ending;
        }

        Uncertainty.Include(shape.Baseline!.Signal);
        double share = Math.ScaleB(Scaling<T>.Norm(Estimate.Span), SignalExponent) / Scaling<T>.Norm(s);
        ending = ending with { Error = share < 1 ? ending.Error * share : ending.Error };
        return ending.Status != SolveStatus.Exact ? ending
            : shape.Baseline.LeastShare == 0 ? new Ending(SolveStatus.Converged, Error: 0)
            : ending with { Support = Vectors<T>.Flush(s, Real<T>.From(64 * Real<T>.Epsilon) * Vectors<T>.MaxAbs(s)) };
    }

    private SolveResult GiveUp(SolveStatus status, int iterations, Span<T> s)
    {
        s.Clear();
        Estimate.Padded.Clear();
        return Report(new Ending(status), iterations, Measurements.Norm, s);
    }

    private SolveResult Report(Ending ending, int iterations, double residual, ReadOnlySpan<T> s)
    {
        if (ending.HasMoments)
        {
            Uncertainty.Finish(SignalExponent);
        }
        else
        {
            Uncertainty.Describe(s, ending.Error);
        }

        Readings.Damage.IsOutlier[.._outliers.Length].CopyTo(_outliers.Span);
        double spare = shape.Rows - Measurements.Weights.Dropped - (ending.Freedom ?? ending.Support ?? shape.Rows);
        double? noise = ending.Noise is { } variance ? Math.Sqrt(variance * shape.MeasurementParts)
            : spare >= 1 ? residual / Math.Sqrt(spare / shape.MeasurementParts)
            : null;
        noise *= Math.Sqrt(Readings.Damage.MeanWeight);
        return new SolveResult
        {
            Status = ending.Status,
            Iterations = iterations,
            RelativeResidual = residual > 0 ? residual / Measurements.Norm : 0,
            SupportSize = Unknowns(ending),
            NoiseLevel = noise is { } level ? Math.Min(double.MaxValue, Math.ScaleB(level, Measurements.Exponent)) : null,
            EstimatedError = ending.Error ?? (ending.IsCutShort && Vectors<T>.MaxAbs(s) == T.Zero ? 1 : null),
            Intercept = Intercept(part: 0),
            ImaginaryIntercept = Intercept(part: 1),
        };
    }

    private double? Intercept(int part) => Measurements.Intercept(Estimate.Span, part);

    /// <summary>A method counts entries, and the caller unknowns. A fit's are its non-zero ones.</summary>
    private int? Unknowns(Ending ending) => ending.Support is not { } entries || shape.Unit == 1 ? ending.Support
        : ending is { Freedom: null, Noise: null } ? shape.CountUnknowns(Estimate.Span)
        : (entries + shape.Unit - 1) / shape.Unit;
}
