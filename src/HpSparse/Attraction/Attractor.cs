namespace HpSparse;

/// <summary>The function g that draws small entries to zero. Each is 0 at 0 and pulls with strength α next to it.</summary>
public enum Attractor
{
    /// <summary>g(x) = α²x − α·sgn(x) for |x| ≤ 1/α, and 0 beyond. The paper's choice, and the cheapest.</summary>
    PiecewiseLinear,

    /// <summary>g(x) = −α·sgn(x)·exp(−α|x|).</summary>
    Exponential,

    /// <summary>g(x) = −δ·sgn(x)/(|x| + δ)², with δ = 1/α.</summary>
    Rational,
}
