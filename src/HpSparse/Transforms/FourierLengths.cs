namespace HpSparse.Transforms;

/// <summary>The lengths that the FFT takes, and how it factors them.</summary>
internal static class FourierLengths
{
    /// <summary>The largest prime with a pass of its own. A pass costs its radix per point, so beyond this a chirp is cheaper.</summary>
    public const int MaxRadix = 31;

    public static bool IsSmooth(int length) => Radices(length).Aggregate(1, (product, radix) => product * radix) == length;

    /// <summary>The factors up to <see cref="MaxRadix"/> in the order of their passes: odd primes, fours, then at most one two.</summary>
    public static List<int> Radices(int length)
    {
        var radices = new List<int>();
        for (int radix = 3; radix <= MaxRadix; radix += 2)
        {
            Extract(radix);
        }

        Extract(4);
        Extract(2);
        return radices;

        void Extract(int radix)
        {
            for (; length % radix == 0; length /= radix)
            {
                radices.Add(radix);
            }
        }
    }

    /// <summary>The largest divisor that is at most the square root.</summary>
    public static int ShortSide(int length)
    {
        int side = (int)Math.Sqrt(length);
        while (length % side != 0)
        {
            side--;
        }

        return side;
    }

    /// <summary>The first of 4, 5 or 6 times a power of two that reaches <paramref name="length"/>.</summary>
    public static int AtLeast(int length)
    {
        int unit = 1;
        while (6 * unit < length)
        {
            unit *= 2;
        }

        return unit * Math.Max(4, (length + unit - 1) / unit);
    }
}
