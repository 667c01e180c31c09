using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>The spectrum of the two blocks of input that each partition sees.</summary>
internal sealed class InputSpectra<V, T>(Partitioning parts, BlockFourier<T> fourier)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _re = new(parts.Frequencies * parts.Columns);
    private readonly Buffer<T> _im = new(parts.Frequencies * parts.Columns);
    private readonly Buffer<T> _powers = new(parts.Frequencies * parts.Columns);

    /// <summary>The energy of each block that a partition sees, newest first.</summary>
    private readonly double[] _energies = new double[parts.Count + 1];

    public Span<T> Re => _re.Span;

    public Span<T> Im => _im.Span;

    /// <summary>The mean power at a frequency. Powers are in this unit, so that no level is too high or too low for them.</summary>
    public double Unit { get; private set; }

    /// <summary>As of the last call of <see cref="FindPowers"/>.</summary>
    public Span<T> Powers => _powers.Span;

    /// <summary>Gives the first partition its spectrum.</summary>
    /// <param name="samples">The latest two blocks.</param>
    /// <param name="energy">That of the later one.</param>
    [MethodImpl(Jit.Hot)]
    public void Push(ReadOnlySpan<T> samples, double energy)
    {
        fourier.Samples.Clear();
        Interleaving<T>.Widen(samples, 1, fourier.Samples);
        fourier.Forward();
        Span<T> spectrum = fourier.Spectrum, re = Re, im = Im;
        for (int k = 0, columns = parts.Columns; k <= parts.Block; k++)
        {
            re[k * columns] = spectrum[2 * k];
            im[k * columns] = spectrum[(2 * k) + 1];
        }

        _energies[0] = energy;
        Unit = 0;
        foreach (double block in _energies)
        {
            Unit += block / (_energies.Length * parts.Block);
        }
    }

    /// <summary>Hands each spectrum on to the next partition. The first has zeros until its block is complete.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance()
    {
        Span<T> re = Re, im = Im;
        re[..^1].CopyTo(re[1..]);
        im[..^1].CopyTo(im[1..]);
        _energies.AsSpan(..^1).CopyTo(_energies.AsSpan(1));
        for (int i = 0, columns = parts.Columns; i < re.Length; i += columns)
        {
            // The oldest has moved into the padding or, if there is none, to the start of the next row.
            int oldest = i + (parts.Count % columns);
            re[i] = im[i] = re[oldest] = im[oldest] = T.Zero;
        }
    }

    /// <returns>The power of a sample, without that of an offset.</returns>
    [MethodImpl(Jit.Hot)]
    public double FindPowers()
    {
        Span<T> re = Re, im = Im, powers = Powers;
        V scale = V.Broadcast(Real<T>.From(1 / Math.Sqrt(Unit))), sum = V.Zero;
        for (nint i = 0, offsets = parts.Columns; i < powers.Length; i += V.Count)
        {
            V real = V.Load(re, i) * scale, imaginary = V.Load(im, i) * scale, power = V.MultiplyAdd(real, real, imaginary * imaginary);
            V.Store(power, powers, i);
            sum = i < offsets ? sum : sum + power;
        }

        return Unit * (Real<T>.ToDouble(V.Sum(sum)) / (parts.Block * parts.Count));
    }

    public void Clear()
    {
        Re.Clear();
        Im.Clear();
        Array.Clear(_energies);
    }
}
