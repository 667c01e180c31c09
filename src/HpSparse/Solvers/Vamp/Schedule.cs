using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Vamp;

/// <summary>How one run of <see cref="Vamp{T}"/> starts.</summary>
/// <param name="Noise">σ², or null to learn it.</param>
/// <param name="Damping">The share of each new u that is taken, at first.</param>
/// <param name="Density">What the denoiser is told of the signal.</param>
/// <param name="Temperature">Below 1, the denoiser takes r to be that much less noisy than it is, and commits sooner.</param>
internal readonly record struct Schedule(double? Noise, double Damping, Density Density, double Temperature = 1);
