using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>One way to fill a window. Held-out samples decide how much it counts. It allocates only in its constructor.</summary>
internal abstract class Candidate
{
    /// <summary>Whether it starts from the fill of the candidate before it. Otherwise it starts from a classical one.</summary>
    public bool Continues { get; init; }

    /// <summary>Whether it takes so long that it must do well in the first fold to be tried in the others.</summary>
    public virtual bool IsCostly => false;

    /// <summary>Starts on a window in which nothing is held out, and tells whether it is worth trying there.</summary>
    public virtual bool Begin(Window window) => true;

    /// <summary>Replaces the unknown entries of x. Those that are held out may steer it, but never enter the fill.</summary>
    public abstract void Fill(Window window, Span<double> x, in Limits limits);
}
