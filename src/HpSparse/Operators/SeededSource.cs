using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>The random numbers behind the seeded operators, as docs/operators.md defines them.</summary>
/// <remarks>
/// People keep measurements and only the seed, so no bit of this may ever change. It uses integers and the operations
/// that IEEE 754 rounds exactly (+, −, ×, ÷, √), none of them fused, and so is the same on every platform.
/// </remarks>
internal sealed class SeededSource(ulong seed)
{
    private const double Ln2 = 0.6931471805599453;
    private const double RootHalf = 0.7071067811865476;

    private ulong _state = seed;
    private double? _spareGaussian;

    /// <summary>The next word of SplitMix64 (Steele, Lea and Flood).</summary>
    [MethodImpl(Jit.Inline)]
    public ulong NextWord()
    {
        ulong word = _state += 0x9E3779B97F4A7C15;
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
        word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
        return word ^ (word >> 31);
    }

    /// <summary>±<paramref name="size"/>, negative where a word's top bit is set.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillSigns<T>(Span<T> values, double size)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<T> choices = [Real<T>.From(size), Real<T>.From(-size)];
        foreach (ref T value in values)
        {
            value = choices[(int)(NextWord() >> 63)];
        }
    }

    /// <summary>Standard normal numbers over <paramref name="divisor"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillGaussian<T>(Span<T> values, double divisor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        foreach (ref T value in values)
        {
            value = Real<T>.From(NextGaussian() / divisor);
        }
    }

    /// <summary><paramref name="count"/> different numbers below <paramref name="limit"/> in rising order, by selection sampling.</summary>
    [MethodImpl(Jit.Hot)]
    public int[] Choose(int count, int limit)
    {
        var chosen = new int[count];
        for (int candidate = 0, found = 0; found < count; candidate++)
        {
            if (Math.BigMul(NextWord(), (ulong)(limit - candidate), out _) < (ulong)(count - found))
            {
                chosen[found++] = candidate;
            }
        }

        return chosen;
    }

    /// <summary>ln(m · 2ᵉ) = e·ln 2 + 2·artanh((m − 1)/(m + 1)), as a series. The C runtime's last bit differs between platforms.</summary>
    [MethodImpl(Jit.Inline)]
    private static double Log(double value)
    {
        int exponent = 0;
        for (; value < RootHalf; exponent--)
        {
            value *= 2;
        }

        ReadOnlySpan<double> terms = [1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1];
        double ratio = (value - 1) / (value + 1);
        double square = ratio * ratio, series = 0;
        foreach (double term in terms)
        {
            series = (series * square) + term;
        }

        return (exponent * Ln2) + (2 * ratio * series);
    }

    /// <summary>Marsaglia's polar method, which makes two at a time.</summary>
    [MethodImpl(Jit.Inline)]
    private double NextGaussian()
    {
        if (_spareGaussian is double spare)
        {
            _spareGaussian = null;
            return spare;
        }

        double u, v, square;
        do
        {
            u = NextUniform();
            v = NextUniform();
            square = (u * u) + (v * v);
        }
        while (square is 0 or >= 1);

        double factor = Math.Sqrt(-2 * Log(square) / square);
        _spareGaussian = v * factor;
        return u * factor;
    }

    /// <summary>A multiple of 2⁻⁵² from −1 to just under 1.</summary>
    [MethodImpl(Jit.Inline)]
    private double NextUniform() => ((long)(NextWord() >> 11) * (1.0 / (1L << 52))) - 1;
}
