using System.Numerics.Tensors;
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
    private readonly T[] _latest = new T[2 * parts.Frequencies];

    /// <summary>The zero frequency of each partition, offset and all.</summary>
    private readonly T[] _levels = new T[parts.Count];

    /// <summary>The energy of each block that a partition sees, newest first.</summary>
    private readonly double[] _energies = new double[parts.Count + 1];

    public Span<T> Re => _re.Span;

    public Span<T> Im => _im.Span;

    /// <summary>The mean power at a frequency. Powers are in this unit, so that no level is too high or too low for them.</summary>
    public double Unit { get; private set; }

    /// <summary>As of the last call of <see cref="FindPowers"/>.</summary>
    public Span<T> Powers => _powers.Span;

    /// <inheritdoc cref="Powers"/>
    public Leakage<T> Leakage { get; } = new(parts);

    /// <summary>Completes the first partition's spectrum with a new block of samples, of the given power.</summary>
    [MethodImpl(Jit.Hot)]
    public void Push(ReadOnlySpan<T> samples, double power)
    {
        fourier.Samples.Clear();
        Interleaving<T>.Put(samples, part: 0, fourier.Samples);
        fourier.Forward();
        fourier.Spectrum[.._latest.Length].CopyTo(_latest);

        // Moving a block to the second half turns the sign of every odd frequency.
        Span<T> latest = _latest, re = Re, im = Im;
        T sign = T.One;
        for (int k = 0, i = 0, columns = parts.Columns; k < latest.Length; k += 2, i += columns, sign = -sign)
        {
            re[i] += sign * latest[k];
            im[i] += sign * latest[k + 1];
        }

        re[.._levels.Length].CopyTo(_levels);
        _energies[0] = power * parts.Block;
        Unit = 0;
        foreach (double block in _energies)
        {
            Unit += block / (_energies.Length * parts.Block);
        }
    }

    /// <summary>Hands each spectrum on to the next partition. The first sees the latest block followed by silence.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance()
    {
        Span<T> latest = _latest, re = Re, im = Im;
        _levels.CopyTo(re);
        re[..^1].CopyTo(re[1..]);
        im[..^1].CopyTo(im[1..]);
        _energies.AsSpan(..^1).CopyTo(_energies.AsSpan(1));

        // The oldest has moved into the padding or, if there is none, to the start of the next row.
        int columns = parts.Columns, oldest = parts.Count % columns;
        for (int k = 0, i = 0; k < latest.Length; k += 2, i += columns)
        {
            re[i + oldest] = im[i + oldest] = T.Zero;
            re[i] = latest[k];
            im[i] = latest[k + 1];
        }
    }

    /// <summary>Takes an offset out of the spectra until they advance, and finds their powers.</summary>
    /// <returns>The power of a sample.</returns>
    [MethodImpl(Jit.Hot)]
    public double FindPowers(double offset)
    {
        Span<T> re = Re, im = Im, powers = Powers, totals = Leakage.Powers;
        TensorPrimitives.Subtract(_levels, Real<T>.From(offset * Math.Sqrt(2 * parts.Block)), re);
        V scale = V.Broadcast(Real<T>.From(1 / Math.Sqrt(Unit))), all = V.Zero;
        for (int k = 0, columns = parts.Columns; k < totals.Length; k++)
        {
            V sum = V.Zero;
            for (nint i = k * columns, end = i + columns; i < end; i += V.Count)
            {
                V real = V.Load(re, i) * scale, imaginary = V.Load(im, i) * scale, power = V.MultiplyAdd(real, real, imaginary * imaginary);
                V.Store(power, powers, i);
                sum += power;
            }

            totals[k] = V.Sum(sum) + Real<T>.From(Real<T>.Negligible);
            all += sum;
        }

        double mean = Real<T>.ToDouble(V.Sum(all)) / (parts.Frequencies * parts.Count);
        Leakage.Find();
        return Unit * mean;
    }

    public void Clear()
    {
        Re.Clear();
        Im.Clear();
        Array.Clear(_energies);
    }
}
