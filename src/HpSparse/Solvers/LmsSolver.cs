using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Paper;

namespace HpSparse;

/// <summary>l0-LMS, the paper's Method 1: for each row a in turn, s += μ·(y − a·s)·a + κ·g(s). It factorises nothing.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class LmsSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RowPlan<T> _plan;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A: dense, or small enough to be made so.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the operator is matrix-free and large.</exception>
    public LmsSolver(SensingOperator<T> a, LmsOptions? options = null)
        : base(a, options ??= new())
    {
        _plan = RowPlan<T>.Plain(a, options, window: 1, forgetting: 1);
        Reserve();
    }

    private protected override Workspace<T> CreateWorkspace(bool forBatches) => new(() => new LmsRecovery<T>(_plan));
}
