using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Frames;

/// <summary>A sum of few steady or decaying tones, as in NMR: one twice oversampled spectrum for each of several lifetimes.</summary>
/// <remarks>
/// A tone is one atom here but overlaps many, so analysing a signal would not find it. The frame keeps its spectra from step to step,
/// and changes them by the least that makes them add up to the new estimate.
/// </remarks>
internal sealed class DecayFrame<T> : Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Each lifetime is so many times shorter than the one before, from half of the signal down to a few samples.</summary>
    private const int Ratio = 4;

    /// <summary>The first level, as a share of the strongest tone's power.</summary>
    private const double FirstShare = 0.1;

    /// <summary>After so many lifetimes an envelope is cut to zero, so that its square stays normal.</summary>
    private const double Lifetimes = 20;

    private readonly (int Height, int Width, int Parts) _size;
    private readonly Transform<T> _fourier;
    private readonly Matrix<T> _envelopes;
    private readonly Matrix<T> _spectra;
    private readonly Matrix<T> _previous;
    private readonly Matrix<T> _grids;
    private readonly Matrix<T> _signals;
    private readonly Buffer<T> _scratch;

    public DecayFrame(int height, int width, int parts)
    {
        _size = (height, width, parts);
        _fourier = Transform.Fourier<T>(height == 1 ? 1 : FourierLengths.AtLeast(2 * height), FineWidth);
        _envelopes = new Matrix<T>(1 + (BitOperations.Log2((uint)Math.Max(height, width)) / 2), height * width * parts);
        _spectra = new Matrix<T>(_envelopes.Rows, _fourier.Length);
        _previous = new Matrix<T>(_envelopes.Rows, _fourier.Length);
        _grids = new Matrix<T>(2, _fourier.Length);
        _signals = new Matrix<T>(3, _envelopes.Columns);
        _scratch = new Buffer<T>(_fourier.ScratchLength);
        for (int k = 0; k < _envelopes.Rows; k++)
        {
            Span<T> envelope = _envelopes[k];
            double rate = k == 0 ? 0 : 2 * Math.Pow(Ratio, k - 1);
            for (int i = 0; i < envelope.Length; i++)
            {
                double time = ((double)(i / parts / width) / height) + ((double)(i / parts % width) / width);
                envelope[i] = Real<T>.From(rate * time < Lifetimes ? Math.Exp(-rate * time) : 0);
            }

            Vectors<T>.Scale(Real<T>.From(1 / Scaling<T>.Norm(envelope)), envelope);
            TensorPrimitives.MultiplyAdd<T>(envelope, envelope, Coverage, Coverage);
        }
    }

    private int FineWidth => FourierLengths.AtLeast(2 * _size.Width);

    /// <summary>The sum of the squared envelopes: ΨΨᵀ, which is diagonal.</summary>
    private Span<T> Coverage => _signals[0];

    /// <summary>What the spectra add up to.</summary>
    private Span<T> Sum => _signals[1];

    public override double Start(ReadOnlySpan<T> x, double variance)
    {
        _spectra.Clear();
        Sum.Clear();
        Follow(x);
        _spectra.CopyTo(_previous);
        return FirstShare * Math.Pow(Real<T>.ToDouble(Vectors<T>.MaxAbs(_spectra.Storage)), 2);
    }

    public override void Denoise(ReadOnlySpan<T> x, double level, Span<T> s) => Attract(x, default, momentum: 0, level, s);

    [MethodImpl(Jit.Hot)]
    public override void Attract(ReadOnlySpan<T> x, Span<T> previous, double momentum, double level, Span<T> s)
    {
        Follow(x);
        Sum.Clear();
        for (int k = 0; k < _spectra.Rows; k++)
        {
            Span<T> spectrum = _spectra[k], powers = _grids[0], spare = _grids[1];
            spectrum.CopyTo(spare);
            Vectors<T>.Axpby(Real<T>.From(-momentum), _previous[k], Real<T>.From(1 + momentum), spectrum);
            spare.CopyTo(_previous[k]);
            WienerKernel<T>.Powers(spectrum, powers);
            Blur(powers, 2, spare);
            Blur(powers, _size.Height == 1 ? 2 : 2 * FineWidth, spare);
            WienerKernel<T>.Shrink(spectrum, powers, level);
            _fourier.Inverse(spectrum, spare, _scratch.Span);
            for (int row = 0, length = _size.Width * _size.Parts; row < _size.Height; row++)
            {
                Interleaving<T>.Narrow(spare[(2 * row * FineWidth)..], _size.Parts, s.Slice(row * length, length));
            }

            TensorPrimitives.MultiplyAdd<T>(s, _envelopes[k], Sum, Sum);
        }

        Sum.CopyTo(s);
    }

    /// <summary>A quarter, a half and a quarter of each entry's neighbours at an offset, around the ends.</summary>
    private static void Blur(Span<T> powers, int offset, Span<T> spare)
    {
        T half = Real<T>.From(0.5);
        powers[offset..].CopyTo(spare);
        powers[..offset].CopyTo(spare[^offset..]);
        Vectors<T>.Axpby(half, powers, half, spare);
        spare.CopyTo(powers);
        Vectors<T>.Axpby(half, spare[..^offset], half, powers[offset..]);
        Vectors<T>.Axpby(half, spare[^offset..], half, powers);
    }

    /// <summary>spectra += Ψ⁺(x − Ψ·spectra).</summary>
    private void Follow(ReadOnlySpan<T> x)
    {
        TensorPrimitives.Subtract(x, Sum, Sum);
        TensorPrimitives.Divide<T>(Sum, Coverage, Sum);
        Span<T> share = _signals[2], grid = _grids[0];
        grid.Clear();
        for (int k = 0; k < _spectra.Rows; k++)
        {
            Vectors<T>.Multiply(Sum, _envelopes[k], share);
            for (int row = 0, length = _size.Width * _size.Parts; row < _size.Height; row++)
            {
                Interleaving<T>.Widen(share.Slice(row * length, length), _size.Parts, grid[(2 * row * FineWidth)..]);
            }

            _fourier.Forward(grid, _grids[1], _scratch.Span);
            Vectors<T>.Axpy(T.One, _grids[1], _spectra[k]);
        }

        x.CopyTo(Sum);
    }
}
