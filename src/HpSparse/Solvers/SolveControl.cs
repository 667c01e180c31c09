namespace HpSparse;

/// <summary>What may differ from call to call. The default value starts cold and runs to the end.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public readonly record struct SolveControl<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Whether the output span holds a starting estimate on entry. Unless <see cref="AttractionOptions.Kappa"/> is set, the
    /// paper's methods ignore a start that fits the measurements worse than zero does.
    /// </summary>
    public bool WarmStart { get; init; }

    /// <summary>
    /// How long the whole call may run; null or <see cref="Timeout.InfiniteTimeSpan"/> for no limit. It is checked between iterations.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Ends the call between iterations with <see cref="SolveStatus.Cancelled"/>. Nothing is thrown.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>
    /// Called after each iteration. In a batch with workers, several threads call it at once. What it throws reaches the caller.
    /// </summary>
    public Action<IterationInfo<T>>? Observer { get; init; }

    /// <summary>
    /// If not empty, receives the standard deviation of each entry's error, in the layout of s; in a batch, row after row. It is
    /// infinite where the solver has no estimate. Only <see cref="AutoSolver{T}"/> gives it, and not for a picture or a recording.
    /// </summary>
    public Memory<T> Deviation { get; init; }

    /// <summary>
    /// As <see cref="Deviation"/>, for the probability that each entry belongs to the sparse part of the signal. It is one half where
    /// the solver has no estimate.
    /// </summary>
    public Memory<T> Probability { get; init; }

    /// <summary>
    /// If not empty, how far each measurement can be trusted: the variance of its noise is in proportion to 1/weight. A weight of 0 marks
    /// one that was lost, whose value may be NaN. A complex measurement has one weight. A batch takes them row after row, or one row for
    /// all. Only <see cref="AutoSolver{T}"/> and <see cref="OmpSolver{T}"/> take weights.
    /// </summary>
    public ReadOnlyMemory<T> Weights { get; init; }

    /// <summary>
    /// Whether some measurements may be wild. How many, and how wild, is learned. Only <see cref="AutoSolver{T}"/> allows for them.
    /// </summary>
    public bool AllowOutliers { get; init; }

    /// <summary>
    /// If not empty, receives for each measurement whether it was taken for an outlier; in a batch, row after row. It needs
    /// <see cref="AllowOutliers"/>.
    /// </summary>
    public Memory<bool> Outliers { get; init; }

    /// <summary>
    /// Above 0, in the units of y: a value that reaches this level or its negative stands for any beyond it. The parts of a complex value
    /// are clipped each by itself. Only <see cref="AutoSolver{T}"/> takes it.
    /// </summary>
    public double? ClipLevel { get; init; }

    /// <summary>Whether the measurements may be anything but whole and equally noisy.</summary>
    internal bool DeclaresDamage => !Weights.IsEmpty || AllowOutliers || ClipLevel is not null;

    /// <summary>Whether the call only warms the code up, and so is kept out of the metrics.</summary>
    internal bool IsRehearsal { get; init; }

    /// <summary>Whether a rehearsal also runs the stages that its problem does not call for, and so spoils its answer.</summary>
    internal bool TriesEveryStage { get; init; }
}
