namespace HpSparse.Reference;

/// <summary>The paper's three functions g.</summary>
public enum AttractionShape
{
    PiecewiseLinear,
    Exponential,
    Rational,
}

/// <summary>The term κ·g(x).</summary>
public readonly record struct ReferenceAttraction(double Alpha, double Kappa, AttractionShape Shape = AttractionShape.PiecewiseLinear)
{
    public double At(double x) => Kappa * Shape switch
    {
        AttractionShape.PiecewiseLinear => PiecewiseLinear(x),
        AttractionShape.Exponential => -Alpha * Math.Sign(x) * Math.Exp(-Alpha * Math.Abs(x)),
        _ => Rational(x, 1 / Alpha),
    };

    /// <summary>With the sign that attracts; the paper prints the other.</summary>
    private static double Rational(double x, double delta) => -delta * Math.Sign(x) / ((Math.Abs(x) + delta) * (Math.Abs(x) + delta));

    private double PiecewiseLinear(double x)
    {
        if (x < 0 && x >= -1 / Alpha)
        {
            return (Alpha * Alpha * x) + Alpha;
        }

        if (x > 0 && x <= 1 / Alpha)
        {
            return (Alpha * Alpha * x) - Alpha;
        }

        return 0;
    }
}
