using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Tells outliers from the peaks of a signal on any matrix, by matching pursuit on [A I]. Each step moves along the best column, or
/// drops the rows that each hold more than that column explains. So no peak is written off before a column has had its chance.
/// </summary>
/// <param name="atoms">In the coordinates of y.</param>
/// <param name="rows">The entries of y, before any contrast.</param>
internal sealed class OutlierPursuit<T>(Atoms<T> atoms, int rows)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A step goes this share of the way, as in forward stagewise regression, so that a wrong column does little harm.</summary>
    private const double Stride = 0.3;

    /// <summary>A pursuit ends at this share of where it began, or after so many steps. The answer will show what it has missed.</summary>
    private const double Depth = 1e-3;
    private const int MostSteps = 256;

    private readonly WeightedAtoms<T> _atoms = new(atoms);
    private readonly Buffer<T> _image = new(atoms.Rows);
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
            if (damage.HasClipped)
            {
                // Their level would mislead a fit that the other rows can make. What is still short of it may be wild.
                damage.DropClipped(false);
                bound = Pursue(readings, bound, limits);
                damage.DropClipped(true);
            }

            Misses(readings);
            damage.IsOutlier.Clear();
            Triage<T>.MarkBeyond(readings, _sizes.Span, bound);
        }
    }

    /// <summary>Returns the size beyond which a miss is wild.</summary>
    private double Pursue(Readings<T> readings, double? floor, in Limits limits)
    {
        double bound = double.PositiveInfinity;
        RowWeights<T> weights = Reweigh(readings);
        for (int step = 0; step < MostSteps && limits.Reached is null; step++)
        {
            Scaling<double>.Convert(Misses(readings), _residual.Span);
            int column = Best(weights);
            double gain = Math.Abs(Real<T>.ToDouble(_gains.Span[column])), largest = LargestInFits(readings.Damage);
            floor ??= Depth * Math.Max(gain, largest);
            bound = Math.Max(floor.Value, Triage<T>.Bound(readings.Damage, _sizes.Span));
            if (Math.Max(gain, largest) <= bound)
            {
                break;
            }

            if (largest > gain)
            {
                Triage<T>.MarkBeyond(readings, _sizes.Span, Math.Max(gain, bound));
                weights = Reweigh(readings);
            }
            else
            {
                T weight = Real<T>.From(Stride) * _gains.Span[column] * _reciprocals.Span[column];
                atoms.Subtract([column], [-weight], _image.Padded, _scratch.Span);
            }
        }

        return bound;
    }

    private RowWeights<T> Reweigh(Readings<T> readings)
    {
        RowWeights<T> weights = readings.WeighRows();
        _atoms.Under(weights);
        _atoms.CopyReciprocalLengths(_reciprocals.Span, _scratch.Span);
        return weights;
    }

    /// <summary>The column that explains most of the residual, on the rows that are left.</summary>
    private int Best(in RowWeights<T> weights)
    {
        weights.OfUncentred(_residual.Span);
        _atoms.Correlate(_residual.Padded, _gains.Span, _scratch.Span);
        Vectors<T>.Multiply(_gains.Span, _reciprocals.Span, _gains.Span);
        return Math.Max(0, Ranking<T>.IndexOfLargest(_gains.Span));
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
