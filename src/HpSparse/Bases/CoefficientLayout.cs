namespace HpSparse.Bases;

/// <summary>How a basis orders its coefficients into bands of like size. The default solver learns one prior for each band.</summary>
/// <param name="BandEnds">Where each band ends, in rising order. The last is the number of coefficients.</param>
internal sealed record CoefficientLayout(int[] BandEnds)
{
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

    /// <summary>The same bands, of complex unknowns with complex measurements.</summary>
    public CoefficientLayout ToComplex() => new(Array.ConvertAll(BandEnds, end => checked(2 * end))) { Parts = 2, MeasurementParts = 2 };
}
