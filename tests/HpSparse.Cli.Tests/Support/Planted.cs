using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Support;

/// <summary>Signals whose recovery can be checked.</summary>
internal static class Planted
{
    /// <summary>One signal in each column, with four entries of size 1 to 2.</summary>
    public static DenseArray Sparse(int length, int count = 1)
    {
        var random = new Random(1);
        var signals = DenseArray.Allocate(length, count);
        for (int spike = 0; spike < 4 * count; spike++)
        {
            signals.Row(random.Next(length))[spike % count] = (1 + random.NextDouble()) * (random.Next(2) == 0 ? -1 : 1);
        }

        return signals with { IsFlat = count == 1 };
    }

    public static void AssertClose(DenseArray expected, DenseArray found, double tolerance)
    {
        Assert.Equal(expected.Shape, found.Shape);
        Assert.All(expected.Values.Zip(found.Values), pair => Assert.InRange(pair.First - pair.Second, -tolerance, tolerance));
    }
}
