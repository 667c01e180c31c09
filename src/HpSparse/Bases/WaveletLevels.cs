namespace HpSparse.Bases;

/// <summary>How deep a wavelet goes: it halves every side for as long as the shortest keeps 16 samples.</summary>
/// <remarks>
/// A size that meets an odd side on the way is refused. Padding it would not be orthonormal, and stopping early would be another
/// layout.
/// </remarks>
internal static class WaveletLevels
{
    private const int CoarseSide = 16;

    public static int Of(int length) => Of([length], nameof(length), "length");

    public static int Of(int height, int width)
    {
        bool heightWorks = height >= 2 * CoarseSide && height % (1 << Depth([height, width])) == 0;
        return Of([height, width], heightWorks ? nameof(width) : nameof(height), "height x width");
    }

    /// <summary>The end of the coarse part, then of each band of details from coarse to fine.</summary>
    public static int[] BandEnds(int length, int levels, int dimensions)
    {
        var ends = new List<int> { length >> (dimensions * levels) };
        while (ends[^1] < length)
        {
            int band = ends[^1];
            ends.AddRange(Enumerable.Range(2, (1 << dimensions) - 1).Select(count => count * band));
        }

        return [.. ends];
    }

    private static int Of(int[] sides, string name, string meaning)
    {
        if (Works(sides))
        {
            return Depth(sides);
        }

        string found = $"{meaning} is {string.Join('x', sides)}";
        string above = string.Join('x', Above(sides));
        if (sides.Min() < 2 * CoarseSide)
        {
            throw new ArgumentException(
                $"{found}; a wavelet needs at least {2 * CoarseSide} samples a side. The nearest size that works is {above}.", name);
        }

        int unit = 1 << Depth(sides);
        string below = string.Join('x', sides.Select(side => side / unit * unit));
        throw new ArgumentException(
            $"{found}; a wavelet of this size needs a multiple of {unit} samples a side. "
            + $"The nearest sizes that work are {below} and {above}.", name);
    }

    private static int Depth(int[] sides) => BitOperations.Log2((uint)(sides.Min() / CoarseSide));

    private static bool Works(int[] sides) => sides.Min() >= 2 * CoarseSide && sides.All(side => side % (1 << Depth(sides)) == 0);

    // Rounding the shortest side up can add a level, and with it another factor of two.
    private static int[] Above(int[] sides)
    {
        while (!Works(sides))
        {
            int unit = 1 << Depth(sides);
            sides = [.. sides.Select(side => Math.Max(2 * CoarseSide, (side + unit - 1) / unit * unit))];
        }

        return sides;
    }
}
