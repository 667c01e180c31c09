namespace HpSparse.Solvers.Auto;

/// <summary>How far A is from the wide matrix with random columns that message passing assumes.</summary>
internal enum MatrixKind
{
    Random,

    /// <summary>Random, but so ill-conditioned that the loop may write its weak directions off as noise.</summary>
    Steep,

    /// <summary>Its columns resemble one another or rest on a few rows, or it is nearly square.</summary>
    Structured,

    /// <summary>Structured, with near twins and ill-conditioned, as a blur is. The sampler's background undoes that.</summary>
    Smooth,

    /// <summary>Its columns are independent.</summary>
    Complete,

    /// <summary>It sees some bands of a basis far better than others, as ordered masks do.</summary>
    Unbalanced,
}

/// <summary>How the loop ended.</summary>
internal enum LoopEnd
{
    /// <summary>It had nothing to work on: a single equation, or a y that no signal could make.</summary>
    Idle,

    /// <summary>On an exact fit that no other can beat.</summary>
    Certified,

    /// <summary>On an exact fit that could not be certified, or that a sparser one might beat.</summary>
    Exact,

    Settled,

    /// <summary>It settled with much of the signal written off as noise, or a third of the measurements used up.</summary>
    Vague,

    /// <summary>It settled with most of the measurements used up, as it does on a clean signal that it just fails to recover.</summary>
    Crowded,

    /// <summary>The same in a basis, where that is the nature of real signals; or from a start that was as good as a second try.</summary>
    Compressible,

    /// <summary>It stalled or diverged.</summary>
    Unsettled,
}

/// <summary>The methods that may find the support of an exact fit, in the order in which they are tried.</summary>
[Flags]
internal enum Start
{
    None = 0,
    LeastSquares = 1,
    Coupled = 2,
    Noiseless = 4,
    Lasso = 8,
}

/// <summary>What answers if there is no exact fit.</summary>
internal enum Estimator
{
    Loop,
    Posterior,
    LeastSquares,
    Shrinkage,
}

/// <summary>The default solver's way from the end of the loop to its answer.</summary>
/// <param name="Starts">Tried first.</param>
/// <param name="Estimator">Answers unless they find an exact fit.</param>
/// <param name="TriesZap">Whether the support may be too large for the sampler, so that ZAP may better a poor answer.</param>
/// <param name="MustBeSparse">Whether the posterior gives way if the signal is only compressible, as one without room does.</param>
internal readonly record struct Route(Start Starts, Estimator Estimator, bool TriesZap = false, bool MustBeSparse = false)
{
    private const Start Loops = Start.Coupled | Start.Noiseless;

    /// <param name="matrix">What A is.</param>
    /// <param name="loop">How the loop ended.</param>
    /// <param name="canSample">Whether the sampler has room for the support.</param>
    public static Route For(MatrixKind matrix, LoopEnd loop, bool canSample) => (matrix, loop, canSample) switch
    {
        (_, LoopEnd.Idle, _) => new(Start.None, Estimator.LeastSquares),
        (_, LoopEnd.Certified, _) => new(Start.None, Estimator.Loop),
        (MatrixKind.Random, LoopEnd.Exact or LoopEnd.Settled or LoopEnd.Vague, _) => new(Start.None, Estimator.Loop),
        (MatrixKind.Complete, _, true) => new(Start.LeastSquares, Estimator.Posterior),
        (MatrixKind.Complete, LoopEnd.Settled, false) => new(Start.LeastSquares, Estimator.Loop),
        (MatrixKind.Complete, _, false) => new(Start.LeastSquares, Estimator.LeastSquares),
        (not MatrixKind.Unbalanced, LoopEnd.Compressible, _) => new(Start.None, Estimator.Loop),
        (MatrixKind.Random or MatrixKind.Steep, not LoopEnd.Unsettled, _) => new(Loops, Estimator.Loop),
        (_, LoopEnd.Settled, true) => new(Start.None, Estimator.Posterior),
        (MatrixKind.Unbalanced, _, true) => new(Loops, Estimator.Posterior, MustBeSparse: true),
        (MatrixKind.Unbalanced, _, false) => new(Loops, Estimator.Shrinkage),
        (MatrixKind.Smooth, _, true) => new(Start.None, Estimator.Posterior, TriesZap: true),
        (_, _, true) => new(Loops | Start.Lasso, Estimator.Posterior, TriesZap: true),
        (_, LoopEnd.Unsettled or LoopEnd.Crowded or LoopEnd.Vague, false) => new(Loops, Estimator.Loop, TriesZap: true),
        _ => new(Loops, Estimator.Loop),
    };
}
