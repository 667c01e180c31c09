using System.Numerics.Tensors;
using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>The iteration of ZAP in a frame, at whatever level it is told: attract with momentum, then fit the measurements.</summary>
internal sealed class Descent<T>(ImagingPlan<T> plan, Holdout holdout, Measurements<T> measurements, Readings<T> readings)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Damage takes eleven more vectors. Beyond so many rows they are allocated by the first problem that has any.</summary>
    private const int MostRowsReserved = 1 << 21;

    private readonly Matrix<T> _signals = new(3, plan.A.Columns);
    private readonly Residual<T> _whole = new WholeResidual<T>(measurements);
    private DamagedResidual<T>? _damaged = plan.A.Rows <= MostRowsReserved ? new(plan, readings) : null;
    private double _leastLevel;

    public Fitter<T> Fitter { get; } = new(plan, holdout.Rows);

    /// <summary>The estimate after its fit.</summary>
    public Span<T> X => _signals[0];

    /// <summary>The estimate after its attraction.</summary>
    public Span<T> S => _signals[1];

    /// <summary>The variance of the signal's entries, as the measurements show it.</summary>
    public double Variance { get; private set; }

    /// <summary>That of the noise on a row of unit length, if the caller has given it.</summary>
    public double? GivenNoise { get; private set; }

    public double RelativeStep => Distance / Scaling<T>.Norm(X);

    private DamagedResidual<T> Damaged => _damaged ??= new(plan, readings);

    private Span<T> Previous => _signals[2];

    private double Distance => Real<T>.ToDouble(TensorPrimitives.Distance<T>(X, Previous));

    /// <summary>Marks the measurements that are plainly wild.</summary>
    public void Screen() => Damaged.Screen();

    /// <summary>Starts on a problem, with X as the fit of a constant to all but the held-out measurements.</summary>
    public void Reset(double? noise, in Limits limits)
    {
        bool isDamaged = readings.Damage.IsPresent;
        Fitter.Reset(isDamaged ? Damaged.Reset() : _whole, isDamaged ? plan.Fit.ForDamage() : plan.Fit);
        S.Clear();
        Fitter.Fit(S, X, limits);
        Variance = Vectors<T>.Energy(X) / Math.Min(X.Length, measurements.Length);
        _leastLevel = Math.Pow(Math.Max(Real<T>.Epsilon * Math.Sqrt(Variance), Real<T>.Negligible), 2);
        GivenNoise = plan.Fit.Balance.Gain * noise;
    }

    /// <summary>Starts from X, at rest, and returns the first level that the frame wants.</summary>
    public double Restart(Frame<T> frame, double variance)
    {
        Rest();
        return frame.Start(X, variance);
    }

    public void Rest() => X.CopyTo(Previous);

    [MethodImpl(Jit.Hot)]
    public void Step(Frame<T> frame, Stride stride, in Limits limits)
    {
        frame.Attract(X, Previous, stride.Momentum, Math.Max(stride.Level, _leastLevel), S);
        if (plan.Options.Prior!.NonNegative)
        {
            TensorPrimitives.Max(S, Real<T>.From(-measurements.Offset), S);
        }

        X.CopyTo(Previous);
        Fitter.Fit(S, X, limits, stride.Share);
    }

    public bool HasMovedLessThan(double tolerance) => tolerance > 0 && Distance < tolerance;

    /// <summary>Ends a problem, and returns how many entries of y told it next to nothing, and the mean weight of the others.</summary>
    public (int Untrusted, double Weight) Finish()
    {
        if (!readings.Damage.IsPresent)
        {
            return (0, 1);
        }

        measurements.Reweigh();
        return Damaged.Tally();
    }
}
