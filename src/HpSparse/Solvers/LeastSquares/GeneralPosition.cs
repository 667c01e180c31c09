using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Whether numbers look drawn from a continuum. Two sparse signals can share their measurements by arithmetic, as 1 + 2 = 3,
/// only if both the matrix's entries and the signal's values are tied to one another.
/// </summary>
internal static class GeneralPosition<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A sample of this many rows and columns shows any structure that runs through a matrix.</summary>
    private const int SampleSide = 32;

    /// <summary>
    /// The chance that values from a continuum are taken for fractions of one another. More digits allow both rarer and finer ones.
    /// </summary>
    private static double FalseAlarm => Math.Cbrt(Real<T>.Epsilon);

    /// <summary>Whether next to none of a sample of the entries are zero or equal in size.</summary>
    public static bool OfEntries(Matrix<T> a)
    {
        int rows = Math.Min(a.Rows, SampleSide), columns = Math.Min(a.Columns, SampleSide), ties = 0;
        var sizes = new double[rows * columns];
        for (int i = 0; i < sizes.Length; i++)
        {
            (long row, long column) = Math.DivRem(i, columns);
            sizes[i] = Math.Abs(Real<T>.ToDouble(a[(int)(row * a.Rows / rows), (int)(column * a.Columns / columns)]));
        }

        Array.Sort(sizes);
        for (int i = 0; i < sizes.Length; i++)
        {
            ties += sizes[i] - (i == 0 ? 0 : sizes[i - 1]) <= 16 * Real<T>.Epsilon * sizes[i] ? 1 : 0;
        }

        return ties <= sizes.Length / 64;
    }

    /// <summary>Whether no more values are equal in size, or simple fractions of the next, than chance explains.</summary>
    /// <param name="sizes">The sizes of the values, none of them zero. They are sorted in place.</param>
    [MethodImpl(Jit.Hot)]
    public static bool OfValues(Span<T> sizes)
    {
        // Among many values some coincide to rounding. Their number is Poisson, with about this mean.
        double expected = 3 * ActiveSet<T>.Rounding * sizes.Length * sizes.Length;
        return Ties(sizes) <= Math.Min(expected + (3 * Math.Sqrt(expected)), sizes.Length / 2);
    }

    /// <summary>
    /// Whether the measurements vary as much as those of so many values from a continuum, which have that many unrelated sizes.
    /// A long fit to a few whole numbers consists of fractions too fine to be recognised.
    /// </summary>
    /// <param name="sizes">The sizes of some measurements, none of them zero. They are sorted in place.</param>
    /// <param name="values">How many values were fitted.</param>
    public static bool OfMeasurements(Span<T> sizes, int values) => 2 * (sizes.Length - Ties(sizes)) >= Math.Min(values, 2 * SampleSide);

    [MethodImpl(Jit.Hot)]
    private static int Ties(Span<T> sizes)
    {
        sizes.Sort();
        double count = sizes.Length, tolerance = sizes.IsEmpty ? 0 : ActiveSet<T>.Rounding / 2 * Real<T>.ToDouble(sizes[^1]);
        int ties = 0;
        for (int i = 1; i < sizes.Length; i++)
        {
            double smaller = Real<T>.ToDouble(sizes[i - 1]), larger = Real<T>.ToDouble(sizes[i]);
            ties += AreCommensurate(smaller, larger, tolerance, FalseAlarm / count) ? 1 : 0;
        }

        return ties;
    }

    /// <summary>Euclid's algorithm, for as long as a common measure would be a surprise.</summary>
    private static bool AreCommensurate(double smaller, double larger, double tolerance, double chance)
    {
        (double Value, double Error) measure = (smaller, tolerance), rest = (larger, tolerance);
        do
        {
            double times = Math.Round(rest.Value / measure.Value);
            rest = (Math.Abs(rest.Value - (times * measure.Value)), rest.Error + (times * measure.Error));
            if (rest.Value <= rest.Error)
            {
                return rest.Error < chance * measure.Value || larger - smaller <= 2 * tolerance;
            }

            (measure, rest) = (rest, measure);
        }
        while (measure.Error < chance * rest.Value);

        return false;
    }
}
