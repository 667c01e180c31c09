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

    /// <summary>Whether the call only warms the code up, and so is kept out of the metrics.</summary>
    internal bool IsRehearsal { get; init; }
}
