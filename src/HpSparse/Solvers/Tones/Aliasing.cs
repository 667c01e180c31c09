namespace HpSparse.Solvers.Tones;

/// <summary>What is left in doubt because other frequencies fit nearly as well as a tone's.</summary>
/// <param name="Probability">The chance that the tone is really at one of them.</param>
/// <param name="Variance">What that adds to the expected square of its frequency's error.</param>
internal readonly record struct Aliasing(double Probability, double Variance);
