using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// Takes an unknown constant out of M measurements, and leaves M − 1 orthonormal contrasts. They come from the reflection that turns
/// the constant vector into the last axis, so white noise stays white, orthonormal rows stay orthonormal, and no row depends on the
/// others as it would if the mean were only subtracted.
/// </summary>
/// <param name="Parts">How many constants a signal has: none, one, or one for each part of its complex measurements.</param>
/// <param name="Signals">How many signals follow one another.</param>
internal readonly record struct Centring<T>(int Parts, int Signals = 1)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How many measurements the constants use up.</summary>
    public int Count => Parts * Signals;

    /// <summary>The sum of one part, in double, because a large offset cancels.</summary>
    [MethodImpl(Jit.Hot)]
    public double Sum(ReadOnlySpan<T> values, int part)
    {
        double sum = 0;
        for (int i = part; i < values.Length; i += Parts)
        {
            sum += Real<T>.ToDouble(values[i]);
        }

        return sum;
    }

    /// <summary>Replaces the first measurements with the contrasts of all, and returns them. A constant gives exact zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> Contrast(Span<T> y)
    {
        for (int signal = 0, length = y.Length / Signals; signal < Signals; signal++)
        {
            Span<T> all = y.Slice(signal * length, length), contrasts = all[..^Parts];
            for (int part = 0; part < Parts; part++)
            {
                double count = length / Parts;
                Add(-all[contrasts.Length + part], contrasts, part);
                Add(Real<T>.From(-Sum(contrasts, part) / (count + Math.Sqrt(count))), contrasts, part);
            }
        }

        return Pack(y);
    }

    /// <summary>The adjoint: replaces the contrasts at the start of y with the measurements of mean zero that have them.</summary>
    [MethodImpl(Jit.Hot)]
    public void Expand(Span<T> y)
    {
        Unpack(y);
        for (int signal = 0, length = y.Length / Signals; signal < Signals; signal++)
        {
            Span<T> all = y.Slice(signal * length, length), contrasts = all[..^Parts];
            for (int part = 0; part < Parts; part++)
            {
                double count = length / Parts, root = Math.Sqrt(count), sum = Sum(contrasts, part);
                Add(Real<T>.From(-sum / (count + root)), contrasts, part);
                all[contrasts.Length + part] = Real<T>.From(-sum / root);
            }
        }
    }

    /// <summary>As <see cref="Contrast(Span{T})"/>, where the constant shows in each measurement by a gain of its own.</summary>
    public Span<T> Contrast(Span<T> y, ReadOnlySpan<T> gains)
    {
        Reflect(y, gains);
        return Pack(y);
    }

    /// <summary>The adjoint of that.</summary>
    public void Expand(Span<T> y, ReadOnlySpan<T> gains)
    {
        Unpack(y);
        Reflect(y, gains);
    }

    /// <summary>Adds a constant to one part.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(T constant, Span<T> values, int part)
    {
        for (int i = part; i < values.Length; i += Parts)
        {
            values[i] += constant;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Reflect(Span<T> y, ReadOnlySpan<T> gains)
    {
        for (int constant = 0, length = y.Length / Signals; constant < Count; constant++)
        {
            int first = (constant / Parts * length) + (constant % Parts), last = first + length - Parts;
            double overlap = 0, energy = 0;
            for (int i = first; i <= last; i += Parts)
            {
                overlap += Real<T>.ToDouble(gains[i] * y[i]);
                energy += Real<T>.ToDouble(gains[i] * gains[i]);
            }

            double norm = Math.Sqrt(energy), along = overlap / norm;
            T share = Real<T>.From((along + Real<T>.ToDouble(y[last])) / (norm + Real<T>.ToDouble(gains[last])));
            for (int i = first; i < last; i += Parts)
            {
                y[i] -= share * gains[i];
            }

            y[last] = Real<T>.From(-along);
        }
    }

    /// <summary>Closes up the places of the constants.</summary>
    private Span<T> Pack(Span<T> y)
    {
        for (int signal = 1, length = y.Length / Signals; signal < Signals && Parts > 0; signal++)
        {
            y.Slice(signal * length, length - Parts).CopyTo(y[(signal * (length - Parts))..]);
        }

        return y[..^Count];
    }

    private void Unpack(Span<T> y)
    {
        for (int signal = Signals - 1, length = y.Length / Signals; signal >= 0 && Parts > 0; signal--)
        {
            y.Slice(signal * (length - Parts), length - Parts).CopyTo(y[(signal * length)..]);
            y.Slice(((signal + 1) * length) - Parts, Parts).Clear();
        }
    }
}
