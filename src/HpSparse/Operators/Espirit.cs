using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.Operators;

/// <summary>ESPIRiT (Uecker and others, 2014), with one set of maps.</summary>
/// <remarks>
/// The windows that slide over the coils' k-space lie in a subspace. In the image, projecting onto it is a small matrix G at each pixel,
/// whose leading eigenvector is the coils' sensitivity there. G is a trigonometric polynomial in the pixel's place. A complex matrix is
/// held as the real one that acts on pairs, with one image of a unit vector in each padded row.
/// </remarks>
internal sealed class Espirit
{
    /// <summary>A window has this side, or a third of the region's if that is less, so that there are windows enough.</summary>
    private const int WidestWindow = 6, WindowsInSide = 3;

    /// <summary>Singular values below this share of the largest are taken for noise.</summary>
    private const double Threshold = 0.02;

    /// <summary>The power method stops once its unit vector moves by less than the root of <see cref="Settled"/>.</summary>
    private const int MostSteps = 30;
    private const double Settled = 1e-10;

    private readonly CalibrationRegion _region;
    private readonly int _parts;
    private readonly int _stride;
    private readonly Waves _down;
    private readonly Waves _across;

    /// <summary>The matrix of each term of G: by the wave down the image, and then by that across it.</summary>
    private readonly Buffer<double> _terms;

    /// <summary>The principal component of the coils, against which the maps have no phase.</summary>
    private readonly Complex[] _reference;

    /// <param name="region">Where the samples lie.</param>
    /// <param name="middle">As <see cref="CalibrationRegion.Gather"/> gives them, and of moderate size.</param>
    /// <param name="workers">Share the factorisation.</param>
    public Espirit(CalibrationRegion region, double[] middle, WorkerPool? workers)
    {
        (_region, _parts) = (region, middle.Length / region.Count);
        _stride = Buffer<double>.PadToLine(_parts);
        int height = Math.Min(WidestWindow, region.Height / WindowsInSide), width = Math.Min(WidestWindow, region.Width / WindowsInSide);
        _across = new(width - 1, region.GridWidth, MatrixLength);
        _down = new(height - 1, region.GridHeight, _across.Count * MatrixLength);
        _terms = new(checked(_down.Count * _across.Count * MatrixLength));
        AddTerms(Subspace(Windows(middle, height, width), workers), width);

        Eigen<double> components = Eigen<double>.Of(Product<double>.Gram(Factor<double>.Transposed(Windows(middle, 1, 1))), workers);
        Complex[] principal = [.. Pairs(components.Vectors[Array.IndexOf(components.Values, components.Values.Max())])];
        Complex turn = Complex.Conjugate(principal.MaxBy(Complex.Abs));
        _reference = Array.ConvertAll(principal, entry => entry * turn);
    }

    private int MatrixLength => _parts * _stride;

    /// <summary>Turns a first guess at the maps, of any scale, into the leading eigenvectors.</summary>
    public void Refine<T>(T[] maps, WorkerPool? workers)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Loop.Run(workers, _region.GridHeight, this, new Operands<T> { Out = maps }, static (me, x, rows) => me.Refine(x.Out, rows));

    private static Span<Complex> Pairs(Span<double> parts) => MemoryMarshal.Cast<double, Complex>(parts);

    /// <summary>Orthonormal rows that span the strong part of the windows.</summary>
    private static Matrix<double> Subspace(Matrix<double> windows, WorkerPool? workers)
    {
        Eigen<double> eigen = Eigen<double>.Of(Product<double>.Gram(windows, workers), workers);
        double floor = Threshold * Threshold * eigen.Values.Max();
        int[] strong = [.. Enumerable.Range(0, windows.Rows).Where(k => eigen.Values[k] > floor)];
        var mixes = new Matrix<double>(strong.Length, windows.Rows);
        for (int i = 0; i < strong.Length; i++)
        {
            Vectors<double>.Axpy(1 / Math.Sqrt(eigen.Values[strong[i]]), eigen.Vectors[strong[i]], mixes[i]);
        }

        return Product<double>.Of(mixes, windows, workers);
    }

    /// <summary>Each window in a row, and i times it in the next.</summary>
    private Matrix<double> Windows(double[] middle, int height, int width)
    {
        int across = _region.Width - width + 1, line = width * _parts;
        var windows = new Matrix<double>(2 * (_region.Height - height + 1) * across, height * line);
        for (int window = 0; window < windows.Rows / 2; window++)
        {
            (int top, int left) = Math.DivRem(window, across);
            for (int row = 0; row < height; row++)
            {
                middle.AsSpan((((top + row) * _region.Width) + left) * _parts, line).CopyTo(windows[2 * window][(row * line)..]);
            }

            AddMultiple(Complex.ImaginaryOne, windows[2 * window], windows[(2 * window) + 1]);
        }

        return windows;
    }

    /// <summary>G = Σ P[p, q]·exp(2πi(p − q)·x), over the blocks of the projector that join two points of a window.</summary>
    private void AddTerms(Matrix<double> basis, int width)
    {
        int points = basis.Columns / _parts;
        var block = new Matrix<double>(_parts, _parts);
        for (int pair = 0; pair < points * points; pair++)
        {
            (int p, int q) = Math.DivRem(pair, points);
            block.Clear();
            Product<double>.Add(1, Factor<double>.Transposed(At(q)), At(p), block);
            foreach ((int down, Complex vertical) in _down.Expand((p / width) - (q / width)))
            {
                foreach ((int across, Complex horizontal) in _across.Expand((p % width) - (q % width)))
                {
                    for (int row = 0; row < _parts; row++)
                    {
                        AddMultiple(vertical * horizontal, block[row], _terms.Span[(down + across + (row * _stride))..]);
                    }
                }
            }
        }

        Matrix<double> At(int point) => basis.Block(0, basis.Rows, point * _parts, _parts);
    }

    [MethodImpl(Jit.Hot)]
    private static void AddMultiple(Complex factor, Span<double> x, Span<double> sums)
    {
        Span<Complex> from = Pairs(x), to = Pairs(sums);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] += factor * from[i];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Refine<T>(Span<T> maps, Share rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<double> line = new Buffer<double>(_across.Count * MatrixLength).Span, matrix = new Buffer<double>(MatrixLength).Span;
        Span<double> vector = new Buffer<double>(_stride).Span, product = new Buffer<double>(_stride).Span;
        int[] images = [.. Enumerable.Range(0, _parts).Select(part => part * _stride)];
        int length = maps.Length / _reference.Length;
        int[] places = [.. Enumerable.Range(0, _parts).Select(part => (part / 2 * length) + (part % 2))];
        for (int row = rows.Start; row < rows.End; row++)
        {
            _down.Sum(_terms.Span, row, line);
            for (int column = 0; column < _region.GridWidth; column++)
            {
                Span<T> pixel = maps[(2 * ((row * _region.GridWidth) + column))..];
                for (int part = 0; part < _parts; part++)
                {
                    vector[part] = Real<T>.ToDouble(pixel[places[part]]);
                }

                _across.Sum(line, column, matrix);
                Iterate(matrix, images, vector, product);
                product.Clear();
                AddMultiple(TurnToReference(Pairs(vector)), vector, product);
                for (int part = 0; part < _parts; part++)
                {
                    pixel[places[part]] = Real<T>.From(product[part]);
                }
            }
        }
    }

    /// <summary>The power method. A vector that the matrix sends to zero becomes zero.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Iterate(ReadOnlySpan<double> matrix, int[] images, Span<double> vector, Span<double> product)
    {
        double move = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && move > Settled; step++)
        {
            product.Clear();
            TapKernel<double>.Add(vector, images, matrix, origin: 0, product);
            double energy = Vectors<double>.Energy(product);
            Vectors<double>.Scale(energy > 0 ? 1 / Math.Sqrt(energy) : 0, product);
            move = Vectors<double>.Track(product, vector);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Complex TurnToReference(ReadOnlySpan<Complex> map)
    {
        Complex overlap = 0;
        for (int coil = 0; coil < _reference.Length; coil++)
        {
            overlap += Complex.Conjugate(map[coil]) * _reference[coil];
        }

        return overlap == 0 ? 1 : overlap / overlap.Magnitude;
    }
}
