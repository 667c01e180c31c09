using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// The measurements of a damaged problem row by row, before any contrast or weight. They are held in double, since a wild one can be
/// of any size. Their scale and their means are those of the rows that fits use.
/// </summary>
internal sealed class Readings<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A value is held to this many times those that fits use. It is no less wild for that, and its square is safe.</summary>
    private const double Wildest = 1e6;

    private readonly Centring<T> _centring;
    private readonly Buffer<double> _given;
    private readonly Buffer<double> _values;
    private readonly Buffer<double> _misses;
    private readonly Buffer<double> _excesses;
    private readonly T[] _roots;
    private readonly T[] _scratch;

    public Readings(Shape<T> shape)
    {
        _centring = shape.Centring;
        int length = shape.Rows + _centring.Count;
        (_given, _values) = (new(length, zeroed: false), new(length, zeroed: false));
        (_misses, _excesses) = (new(length, zeroed: false), new(length, zeroed: false));
        (_roots, _scratch) = (GC.AllocateUninitializedArray<T>(length), GC.AllocateUninitializedArray<T>(length));
        Damage = new Damage(length, shape.MeasurementParts);
    }

    public Damage Damage { get; }

    public Centring<T> Centring => _centring;

    /// <summary>In the method's units, and zero where lost.</summary>
    public Span<double> Values => _values.Span;

    /// <summary>What fits add to each value. It is zero but for clipped ones, once an answer has shown how far beyond they lie.</summary>
    public Span<double> Excesses => _excesses.Span;

    /// <summary>How many rows more than their shares the clipped ones count as, so that a residual shows the true noise.</summary>
    public double Surplus { get; set; }

    /// <summary>Whether every signal has a row for fits to use, beyond one for its intercept.</summary>
    public bool HasRowsLeft
    {
        get
        {
            bool hasRows = true;
            for (int signal = 0, length = Values.Length / _centring.Signals; signal < _centring.Signals; signal++)
            {
                int left = 0;
                for (int entry = signal * length; entry < (signal + 1) * length && left <= _centring.Parts; entry++)
                {
                    left += Damage.WeightInFits(entry) > 0 ? 1 : 0;
                }

                hasRows &= left > _centring.Parts;
            }

            return hasRows;
        }
    }

    /// <summary>Takes a problem, and returns the status of one that cannot be solved.</summary>
    [MethodImpl(Jit.Hot)]
    public SolveStatus? Load(ReadOnlySpan<T> y, in SolveControl<T> control, int problem)
    {
        SolveStatus? fault = Damage.Load(y, control, problem);
        if (fault is not null || !Damage.IsPresent)
        {
            return fault;
        }

        Span<double> given = _given.Span;
        ReadOnlySpan<double> weights = Damage.Weights, sides = Damage.Sides;
        double level = Real<T>.ToDouble(Real<T>.From(control.ClipLevel ?? 0));
        for (int entry = 0; entry < given.Length; entry++)
        {
            given[entry] = sides[entry] != 0 ? sides[entry] * level : weights[entry] > 0 ? Real<T>.ToDouble(y[entry]) : 0;
        }

        given.CopyTo(Values);
        Excesses.Clear();
        Surplus = 0;
        return HasRowsLeft ? null : SolveStatus.NoMeasurements;
    }

    /// <summary>Makes the values the caller's times 2⁻ᵉ, so that those in fits are of about unit size, and returns e.</summary>
    [MethodImpl(Jit.Hot)]
    public int Restore()
    {
        Span<double> given = _given.Span;
        double peak = 0;
        for (int entry = 0; entry < given.Length; entry++)
        {
            peak = double.MaxNative(peak, Damage.WeightInFits(entry) > 0 ? Math.Abs(given[entry]) : 0);
        }

        given.CopyTo(Values);
        Shrink(Scaling<double>.Exponent(peak));
        return Scaling<double>.Exponent(peak);
    }

    /// <summary>Scales the values by 2⁻ᵉ.</summary>
    public void Shrink(int exponent)
    {
        Scaling<double>.Shift(Values, -exponent, Values);
        TensorPrimitives.Clamp(Values, -Wildest, Wildest, Values);
    }

    /// <summary>The map for the rows that fits now use.</summary>
    [MethodImpl(Jit.Hot)]
    public RowWeights<T> WeighRows()
    {
        Span<T> roots = _roots;
        double used = Surplus;
        for (int entry = 0; entry < roots.Length; entry++)
        {
            roots[entry] = Real<T>.From(Math.Sqrt(Damage.WeightInFits(entry)));
            used += Damage.ShareInFits(entry);
        }

        return new(_roots, _scratch, _centring) { Dropped = Math.Max(0, roots.Length - (int)Math.Ceiling(used)) };
    }

    /// <summary>
    /// The map that weighs nothing, and drops the outliers and the clipped rows that fits lean on. It takes the memory of that for fits.
    /// </summary>
    public RowWeights<T> DropUnknown()
    {
        for (int entry = 0; entry < _roots.Length; entry++)
        {
            bool isOnlyBound = Damage.Sides[entry] != 0 && Damage.ShareInFits(entry) > 0.5;
            _roots[entry] = isOnlyBound || Damage.IsOutlier[Damage.RowOf(entry)] ? T.Zero : T.One;
        }

        return new(_roots, _scratch, _centring);
    }

    /// <summary>The values that fits take, in memory that is the caller's until the weights are next applied.</summary>
    public Span<T> Narrow()
    {
        TensorPrimitives.Add(Values, Excesses, _misses.Span);
        Scaling<double>.Convert(_misses.Span, _scratch.AsSpan());
        return _scratch;
    }

    /// <summary>The values less scale·image, in memory that is the caller's until the next call.</summary>
    /// <param name="image">The measurements of some signal, as the method's operator gives them.</param>
    /// <param name="scale">What to multiply them by.</param>
    public Span<double> Less(ReadOnlySpan<T> image, double scale = 1)
    {
        image[..(_scratch.Length - _centring.Count)].CopyTo(_scratch);
        _centring.Expand(_scratch);
        Scaling<T>.Convert(_scratch, _misses.Span);
        Vectors<double>.Axpby(1, Values, -scale, _misses.Span);
        return _misses.Span;
    }

    /// <summary>The values less an image and less the intercepts that suit it best, in the memory of <see cref="Less"/>.</summary>
    public Span<double> Misses(ReadOnlySpan<T> image)
    {
        Span<double> misses = Less(image);
        Centre(misses, stackalloc double[2]);
        return misses;
    }

    /// <summary>Takes each intercept's weighted mean out of some misses, and adds to each part's sum its mean over the signals.</summary>
    [MethodImpl(Jit.Hot)]
    public void Centre(Span<double> misses, Span<double> sums)
    {
        for (int constant = 0, parts = _centring.Parts, length = misses.Length / _centring.Signals; constant < _centring.Count; constant++)
        {
            int first = (constant / parts * length) + (constant % parts), last = first + length - parts;
            double sum = 0, total = 0;
            for (int entry = first; entry <= last; entry += parts)
            {
                sum += Damage.WeightInFits(entry) * (misses[entry] + Excesses[entry]);
                total += Damage.WeightInFits(entry);
            }

            for (int entry = first; entry <= last; entry += parts)
            {
                misses[entry] -= sum / total;
            }

            sums[constant % parts] += sum / total / _centring.Signals;
        }
    }

    /// <summary>The weighted sum of the squares of the values that fits use.</summary>
    [MethodImpl(Jit.Hot)]
    public double Energy()
    {
        Span<double> values = Values;
        double energy = 0;
        for (int entry = 0; entry < values.Length; entry++)
        {
            energy += Damage.WeightInFits(entry) * values[entry] * values[entry];
        }

        return energy;
    }
}
