namespace HpSparse.Filters.Kalman;

/// <summary>The mean of a block's samples, and their power about it.</summary>
internal readonly record struct Moments(double Mean, double Variance)
{
    /// <summary>Whether the samples differ by no more than the rounding of their sums.</summary>
    public bool IsConstant => Variance <= 1e-13 * Mean * Mean;

    public double PowerAbout(double offset) => Variance + ((Mean - offset) * (Mean - offset));
}
