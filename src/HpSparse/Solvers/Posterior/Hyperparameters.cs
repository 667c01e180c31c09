namespace HpSparse.Solvers.Posterior;

/// <summary>What the prior on a support's entries is, for one round of the sampler.</summary>
/// <param name="Slab">The variance of an entry of the support, over the noise's.</param>
/// <param name="Level">Which of the model's backgrounds every entry has.</param>
internal readonly record struct Hyperparameters(double Slab, int Level = 0)
{
    /// <summary>So wide a slab that a fit is least squares.</summary>
    public static Hyperparameters Flat => new(Model.WidestSlab);

    /// <summary>For a first support, whose columns may be all but dependent.</summary>
    public static Hyperparameters Tempered => new(Math.Sqrt(Model.WidestSlab));
}
