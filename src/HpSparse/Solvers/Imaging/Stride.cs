namespace HpSparse.Solvers.Imaging;

/// <summary>How one step of a descent goes.</summary>
/// <param name="Level">That of the attraction.</param>
/// <param name="Momentum">The share of its latest step that the estimate takes again before it is attracted.</param>
internal readonly record struct Stride(double Level, double Momentum = Annealing.Momentum)
{
    /// <summary>The share of the way that the fit then goes.</summary>
    public double Share { get; init; } = 1;
}
