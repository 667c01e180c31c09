using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Vamp;

/// <summary>How one run of <see cref="Vamp{T}"/> starts, and when it ends.</summary>
/// <param name="Noise">σ², or null to learn it.</param>
/// <param name="Damping">The share of each new u that is taken, at first.</param>
/// <param name="Density">What the denoiser is told of the signal.</param>
/// <param name="Temperature">Below 1, the denoiser takes r to be that much less noisy than it is, and commits sooner.</param>
/// <param name="SettledShare">The loop has settled when the square of the way still to go is this share of its uncertainty.</param>
/// <param name="Patience">It has stalled when that uncertainty has not fallen by a tenth in so many steps.</param>
/// <param name="Tolerance">If the caller gave one, the loop has settled when a step is shorter than this instead.</param>
internal readonly record struct Schedule(
    double? Noise, double Damping, Density Density, double Temperature = 1,
    double SettledShare = 0.016, int Patience = 35, double? Tolerance = null);

/// <summary>What a step of the loop has led to.</summary>
internal enum LoopState
{
    Running,

    /// <summary>The uncertainty is so small that there may be no noise, and an exact fit is worth a try. The loop can go on.</summary>
    Clean,
    Settled,
    Stalled,
    Diverged,
}
