using HpSparse.Solvers.Engine;

namespace HpSparse;

/// <summary>A solve just after one of its iterations, as <see cref="SolveControl{T}.Observer"/> sees it.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public readonly ref struct IterationInfo<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Recovery<T> _recovery;

    internal IterationInfo(Recovery<T> recovery) => _recovery = recovery;

    /// <summary>The problem's row in a batch; 0 in a single solve.</summary>
    public int Problem => _recovery.Problem;

    /// <summary>The iterations so far, counted as <see cref="SolveResult.Iterations"/> is.</summary>
    public int Iteration => _recovery.Iterations;

    /// <summary>How far this iteration moved the estimate, relative to the size of the signal.</summary>
    public double RelativeStep => double.IsFinite(_recovery.RelativeStep) ? _recovery.RelativeStep : double.MaxValue;

    /// <summary>Copies the current estimate.</summary>
    /// <param name="s">Receives N entries.</param>
    public void CopyEstimateTo(Span<T> s)
    {
        Guard.Length(s.Length, _recovery.Estimate.Length, nameof(s), "one for each column");
        _recovery.TryCopyEstimateTo(s);
    }
}
