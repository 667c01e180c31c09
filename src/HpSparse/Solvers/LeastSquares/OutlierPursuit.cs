using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Tells outliers from the peaks of a signal on any matrix, by matching pursuit on [A I]. Each step moves along the best columns, or
/// drops the rows that each hold more than any column explains. So no peak is written off before a column has had its chance.
/// </summary>
/// <param name="atoms">In the coordinates of y.</param>
/// <param name="rows">The entries of y, before any contrast.</param>
internal sealed class OutlierPursuit<T>(Atoms<T> atoms, int rows)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A step goes this share of the way, as in forward stagewise regression, so that a wrong column does little harm.</summary>
    private const double Stride = 0.3;

    /// <summary>It takes all columns within this factor of the best, so that their number does not set that of the steps.</summary>
    private const double Near = 0.95;

    /// <summary>A pursuit ends at this share of where it began, or after so many steps. The answer will show what it has missed.</summary>
    private const double Depth = 1e-3;
    private const int MostSteps = 512;

    /// <summary>The shares of its energy that a column must keep: just over a half, and over a tenth.</summary>
    private const double LeastOfMember = 0.51, LeastOfOther = 0.11;

    private readonly WeightedAtoms<T> _atoms = new(atoms);
    private readonly Buffer<T> _image = new(atoms.Rows);
    private readonly Buffer<T> _move = new(atoms.Rows);
    private readonly Buffer<T> _residual = new(rows);
    private readonly Buffer<T> _gains = new(atoms.Columns, zeroed: false);
    private readonly Buffer<T> _reciprocals = new(atoms.Columns, zeroed: false);
    private readonly Buffer<T> _scratch = new(atoms.ScratchLength, zeroed: false);
    private readonly Buffer<double> _sizes = new(rows, zeroed: false);

    /// <summary>Marks the outliers. It starts again for as long as dropping them changes the units, which it leaves to y.</summary>
    public void Run(Readings<T> readings, Measurements<T> y, in Limits limits)
    {
        Damage damage = readings.Damage;
        for (int exponent = int.MaxValue; y.Load(readings) && y.Exponent + 1 < exponent;)
        {
            exponent = y.Exponent;
            _image.Span.Clear();
            double bound = Pursue(readings, floor: null, limits);

            // The level of clipped rows would mislead a fit that the others can make. Where they could not, it is a peak or it is wild.
            if (Triage<T>.AdmitClipped(damage, Misses(readings), bound))
            {
                bound = Pursue(readings, bound, limits);
            }

            Misses(readings);
            damage.IsOutlier.Clear();
            Triage<T>.MarkBeyond(readings, _sizes.Span, bound);
        }
    }

    /// <summary>
    /// Whether the rows whose true values are unknown hold half of a column that an answer uses, or nearly all of another. Outliers may
    /// then be the good rows of a peak, and a clipped peak may have any height.
    /// </summary>
    public bool MayHidePeak(Readings<T> readings, Measurements<T> y, ReadOnlySpan<int> support)
    {
        RowWeights<T> weights = readings.DropUnknown();
        bool hides = false;
        if (weights.Dropped > 0)
        {
            Reweigh(weights);
            foreach (int column in support)
            {
                hides |= LeftOf(column) <= LeastOfMember;
            }

            for (int column = 0; column < atoms.Columns; column++)
            {
                hides |= atoms.Scales[column] > T.Zero && LeftOf(column) <= LeastOfOther;
            }
        }

        y.Reweigh();
        return hides;
    }

    private double LeftOf(int column) => _reciprocals.Span[column] > T.Zero ? Math.Pow(Real<T>.ToDouble(_reciprocals.Span[column]), -2) : 0;

    /// <summary>Returns the size beyond which a miss is wild.</summary>
    private double Pursue(Readings<T> readings, double? floor, in Limits limits)
    {
        (double gain, double bound) = (double.PositiveInfinity, 0);
        RowWeights<T> weights = Reweigh(readings.WeighRows());
        for (int step = 0; step < MostSteps && limits.Reached is null; step++)
        {
            Scaling<double>.Convert(Misses(readings), _residual.Span);
            gain = Correlate(weights);
            double largest = LargestInFits(readings.Damage);
            floor ??= Depth * Math.Max(gain, largest);
            bound = Math.Max(floor.Value, Triage<T>.Bound(readings.Damage, _sizes.Span));
            if (!(Math.Max(gain, largest) > bound))
            {
                break;
            }

            if (largest > gain)
            {
                Triage<T>.MarkBeyond(readings, _sizes.Span, Math.Max(gain, bound));
                weights = Reweigh(readings.WeighRows());
            }
            else
            {
                Move(weights, Near * gain);
            }
        }

        return Math.Max(gain, bound);
    }

    private void Move(in RowWeights<T> weights, double leastGain)
    {
        Span<T> gains = _gains.Span, weighed = _residual.Span[..atoms.Rows];
        Vectors<T>.Flush(gains, Real<T>.From(leastGain));
        double slope = Vectors<T>.Energy(gains);
        Vectors<T>.Multiply(gains, _reciprocals.Span, gains);
        atoms.Combine(gains, _move.Padded, _scratch.Span);
        _move.Span.CopyTo(weighed);
        weights.Apply(weighed);
        Vectors<T>.Axpy(Real<T>.From(Stride * slope / Vectors<T>.Energy(weighed)), _move.Span, _image.Span);
    }

    private RowWeights<T> Reweigh(RowWeights<T> weights)
    {
        _atoms.Under(weights);
        _atoms.CopyReciprocalLengths(_reciprocals.Span, _gains.Span, _scratch.Span);
        return weights;
    }

    /// <summary>Writes how much of the residual each column explains on the rows that are left, and returns the most.</summary>
    private double Correlate(in RowWeights<T> weights)
    {
        weights.OfUncentred(_residual.Span);
        _atoms.Correlate(_residual.Padded, _gains.Span, _scratch.Span);
        Vectors<T>.Multiply(_gains.Span, _reciprocals.Span, _gains.Span);
        return Real<T>.ToDouble(Vectors<T>.MaxAbs(_gains.Span));
    }

    /// <summary>Also writes their sizes in units of the noise. A clipped row is missed only by a value that falls short of it.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<double> Misses(Readings<T> readings)
    {
        Span<double> misses = readings.Less(_image.Span), sizes = _sizes.Span;
        ReadOnlySpan<double> sides = readings.Damage.Sides, weights = readings.Damage.Weights;
        Triage<T>.CentreOnMedians(readings, misses);
        for (int entry = 0; entry < rows; entry++)
        {
            misses[entry] = sides[entry] * misses[entry] < 0 ? 0 : misses[entry];
            sizes[entry] = Math.Abs(misses[entry]) * Math.Sqrt(weights[entry]);
        }

        return misses;
    }

    [MethodImpl(Jit.Hot)]
    private double LargestInFits(Damage damage)
    {
        double largest = 0;
        for (int entry = 0; entry < rows; entry++)
        {
            largest = double.MaxNative(largest, damage.WeightInFits(entry) > 0 ? _sizes.Span[entry] : 0);
        }

        return largest;
    }
}
