using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// The singular basis of P·A, from that of A = L·Q. With (PL)ᵀPL = VᵀΛV, its rows are those of VQ and its powers Λ, so new weights cost
/// an eigendecomposition of the rank's size and no pass over A.
/// </summary>
internal sealed class WeightedSpectrum<T>(SpectralWhitening<T> left)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Below this many roundings of the largest power, a direction counts as unseen.</summary>
    private const double Roundings = 64;

    private readonly Eigensolver<double> _solver = new(left.Directions.Rows, workers: null);
    private readonly Matrix<double> _gram = new(left.Directions.Rows, left.Directions.Rows, zeroed: false);
    private readonly Buffer<T> _image = new(left.Directions.Columns, zeroed: false);
    private readonly Buffer<T> _narrow = new(left.Directions.Rows);
    private readonly Buffer<double> _wide = new(left.Directions.Rows);
    private Eigen<double> _eigen;

    /// <summary>Λ, with zeros for the directions that the weights hide.</summary>
    public ReadOnlySpan<double> Power => _eigen.Values;

    [MethodImpl(Jit.Hot)]
    public void Decompose(in RowWeights<T> weights)
    {
        _gram.Padded.Clear();
        for (int k = 0; k < _gram.Rows; k++)
        {
            Vectors<T>.Axpby(left.Scales[k], left.Directions[k], T.Zero, Cleared(_image));
            weights.Apply(_image.Span);
            Span<double> products = Correlate(weights, count: k + 1);
            for (int j = 0; j <= k; j++)
            {
                _gram[k, j] = _gram[j, k] = products[j];
            }
        }

        _eigen = _solver.Decompose(_gram);
        double floor = Roundings * Real<T>.Epsilon * Vectors<double>.MaxAbs(_eigen.Values);
        for (int k = 0; k < _gram.Rows; k++)
        {
            _eigen.Values[k] = _eigen.Values[k] > floor ? _eigen.Values[k] : 0;
            Vectors<double>.Scale(Math.Sqrt(_eigen.Values[k]), _eigen.Vectors[k]);
        }
    }

    /// <summary>Writes weighted measurements in the new basis, and returns the energy that it leaves out.</summary>
    public double Express(ReadOnlySpan<T> y, in RowWeights<T> weights, Span<double> target)
    {
        y.CopyTo(_image.Span);
        RowProducts<double>.Multiply(_eigen.Vectors, Correlate(weights, _gram.Rows), target);
        Span<double> fit = Cleared(_wide);
        for (int k = 0; k < _gram.Rows; k++)
        {
            double inverse = Power[k] > 0 ? 1 / Power[k] : 0;
            target[k] *= inverse;
            Vectors<double>.Axpy(target[k] * inverse, _eigen.Vectors[k], fit);
        }

        // It is measured, because as a difference of energies it would drown in their rounding.
        Scaling<double>.Convert(fit, _narrow.Span);
        left.Colour(_narrow.Span, _image.Span, default);
        weights.Apply(_image.Span);
        Vectors<T>.Axpy(-T.One, y, _image.Span);
        return Vectors<T>.Energy(_image.Span);
    }

    /// <summary>Turns a column of Q into that of √Λ·VQ.</summary>
    public void Rotate(ReadOnlySpan<T> column, Span<double> rotated)
    {
        Scaling<T>.Convert(column, _wide.Span);
        RowProducts<double>.Multiply(_eigen.Vectors, _wide.Span, rotated);
    }

    /// <summary>The adjoint of that.</summary>
    public void RotateBack(ReadOnlySpan<double> rotated, Span<T> column)
    {
        RowProducts<double>.AddTransposed(_eigen.Vectors, 1, rotated, Cleared(_wide));
        Scaling<double>.Convert(_wide.Span, column);
    }

    private static Span<TItem> Cleared<TItem>(Buffer<TItem> buffer)
        where TItem : unmanaged
    {
        buffer.Span.Clear();
        return buffer.Span;
    }

    /// <summary>The products of the image with the first columns of PL.</summary>
    private Span<double> Correlate(in RowWeights<T> weights, int count)
    {
        Span<T> products = _narrow.Span[..count];
        weights.ApplyAdjoint(_image.Span);
        RowProducts<T>.Multiply(left.Directions.RowRange(0, count), _image.Span, products);
        Vectors<T>.Multiply(products, left.Scales[..count], products);
        Scaling<T>.Convert(products, _wide.Span);
        return _wide.Span;
    }
}
