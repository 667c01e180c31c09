namespace HpSparse;

/// <summary>
/// What every solver can be told. Values that are left null come from the data, and values that are set are taken literally.
/// </summary>
public abstract record SolverOptions
{
    private protected SolverOptions()
    {
    }

    /// <summary>The most iterations of one solve, counted as <see cref="SolveResult.Iterations"/> is.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>
    /// How many simultaneous calls to reserve memory for. By default one for each processor, as far as 64 MB go.
    /// A call beyond that allocates one more workspace, which the solver then keeps.
    /// </summary>
    public int? Concurrency { get; init; }

    /// <summary>Whether to reserve the larger workspaces of batches too. Otherwise a batch allocates what no earlier one needed.</summary>
    public bool ReserveBatches { get; init; }

    /// <summary>
    /// Threads for set-up, batches, large dense projections and long transforms. By default the calling thread does everything.
    /// </summary>
    public WorkerPool? Workers { get; init; }

    /// <summary>Tags the solver's metrics as <c>hpsparse.name</c>, to tell them from those of other solvers.</summary>
    public string? Name { get; init; }

    /// <summary>How many signals make one problem.</summary>
    internal virtual int Signals => 1;

    internal virtual void Validate()
    {
        Guard.NotNegative(MaxIterations);
        Guard.Positive(Concurrency);
    }
}
