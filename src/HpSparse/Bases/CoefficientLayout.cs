using HpSparse.Kernels;

namespace HpSparse.Bases;

/// <summary>How a basis orders its coefficients into bands of like size. The default solver learns one prior for each band.</summary>
/// <param name="BandEnds">Where each band ends, in rising order. The last is the number of coefficients.</param>
internal sealed record CoefficientLayout(int[] BandEnds)
{
    /// <summary>The fewest coefficients in an octave: enough to learn their sizes from.</summary>
    private const int SmallestOctave = 32;

    /// <summary>How many entries make one unknown: 2 if the unknowns are complex.</summary>
    public int Parts { get; init; } = 1;

    /// <summary>The same for the measurements of the operator that has this layout.</summary>
    public int MeasurementParts { get; init; } = 1;

    /// <summary>Gives the coefficients of a constant 1, if the basis is real and has bands.</summary>
    public Func<double[]>? OfOne { get; init; }

    public bool IsComplex => Parts == 2;

    public int Length => BandEnds[^1];

    public bool HasBands => BandEnds.Length > 1;

    /// <summary>One band, for entries of which nothing is known.</summary>
    public static CoefficientLayout Flat(int length) => new([length]);

    /// <summary>That of a basis with these bands.</summary>
    public static CoefficientLayout Of<T>(Basis<T> basis, int[] bandEnds, int parts)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(bandEnds) { Parts = parts, MeasurementParts = parts, OfOne = parts == 1 && bandEnds.Length > 1 ? () => Constant(basis) : null };

    /// <summary>In a row-major image of cosines these are octaves of the vertical frequency, and in its first row of the other.</summary>
    public static int[] Octaves(int length) => length < 2 * SmallestOctave ? [length] : [.. Octaves(length / 2), length];

    /// <summary>The same bands, of complex unknowns with complex measurements.</summary>
    public CoefficientLayout ToComplex() => new(Array.ConvertAll(BandEnds, end => checked(2 * end))) { Parts = 2, MeasurementParts = 2 };

    /// <summary>Coefficients that are only rounding are zero.</summary>
    private static double[] Constant<T>(Basis<T> basis)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var coefficients = new T[basis.Length];
        basis.Analyze([.. Enumerable.Repeat(T.One, basis.Length)], coefficients, new T[basis.ScratchLength]);
        Vectors<T>.Flush(coefficients, Real<T>.From(64 * Real<T>.Epsilon) * Vectors<T>.MaxAbs(coefficients));
        return Array.ConvertAll(coefficients, Real<T>.ToDouble);
    }
}
