using HpSparse.Reference;

namespace HpSparse.Tests.Support;

/// <summary>Matrices with the structure of real instruments, and signals whose values are tied to one another.</summary>
internal static class Structured
{
    /// <summary>The sums of a square picture along its rows and columns, and then along both diagonals.</summary>
    public static double[][] Rays(int side, int directions = 4)
    {
        Func<int, int, int>[] lines =
            [(row, _) => row, (_, column) => column, (row, column) => row + column, (row, column) => row - column];
        return
        [
            .. from line in lines[..directions]
               from ray in Enumerable.Range(0, side * side).GroupBy(pixel => line(pixel / side, pixel % side))
               select Enumerable.Range(0, side * side).Select(pixel => ray.Contains(pixel) ? 1.0 : 0).ToArray(),
        ];
    }

    /// <summary>Random rows of the Hadamard matrix, with nothing scrambled.</summary>
    public static double[][] Walsh(int rows, int columns, int seed = 1)
    {
        int[] chosen = Places(columns, rows, seed);
        return Plain.Build(rows, columns, (row, column) => 1 - (2 * (int.PopCount(chosen[row] & column) % 2)));
    }

    /// <summary>Each sample goes into a few random pools.</summary>
    public static double[][] Pools(int pools, int samples, int each) =>
        Plain.Transpose([.. Enumerable.Range(0, samples).Select(sample => Ones(pools, each, seed: 5000 + sample))]);

    /// <summary>Columns of about unit length, each correlated so much with the one before it.</summary>
    public static double[][] Chain(int rows, int columns, double neighbours = 0.9)
    {
        double[][] a = Planted.Gaussian(rows, columns);
        foreach (double[] row in a)
        {
            for (int column = 1; column < columns; column++)
            {
                row[column] = (neighbours * row[column - 1]) + (Math.Sqrt(1 - (neighbours * neighbours)) * row[column]);
            }
        }

        return a;
    }

    /// <summary>[I, Haar].</summary>
    public static double[][] SpikesAndWavelets(int length)
    {
        double[][] identity = Layouts.Identity(length);
        SensingOperator<double> haar = identity.ToDense<double>().Compose(Basis.Haar<double>(length));
        return Plain.Transpose([.. identity, .. identity.Select(unit => haar.Measure(unit))]);
    }

    public static double[] Ones(int length, int count, int seed)
    {
        var s = new double[length];
        Array.ForEach(Places(length, count, seed), place => s[place] = 1);
        return s;
    }

    /// <summary>Spikes of either sign, one near the middle of each of so many equal parts.</summary>
    public static double[] Spaced(int length, int count, int seed)
    {
        var random = new Random(seed);
        var s = new double[length];
        for (int part = 0; part < count; part++)
        {
            s[(int)((part + 0.3 + (0.4 * random.NextDouble())) * length / count)] =
                (0.5 + random.NextDouble()) * ((2 * random.Next(2)) - 1);
        }

        return s;
    }

    private static int[] Places(int length, int count, int seed)
    {
        int[] places = [.. Enumerable.Range(0, length)];
        new Random(seed).Shuffle(places);
        return places[..count];
    }
}
