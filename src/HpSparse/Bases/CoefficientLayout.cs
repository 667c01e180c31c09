namespace HpSparse.Bases;

/// <summary>How a basis orders its coefficients into bands of like size. The default solver learns one prior for each band.</summary>
/// <param name="BandEnds">Where each band ends, in rising order. The last is the number of coefficients.</param>
internal sealed record CoefficientLayout(int[] BandEnds)
{
    public int Length => BandEnds[^1];

    public bool HasBands => BandEnds.Length > 1;

    /// <summary>One band, for entries of which nothing is known.</summary>
    public static CoefficientLayout Flat(int length) => new([length]);
}
