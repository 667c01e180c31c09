using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Paper;

namespace HpSparse;

/// <summary>
/// l0-NLMS, the paper's Comment 1: for each row a in turn, s += μ·(y − a·s)·a/(β + a·a) + κ·g(s). Rows may differ in length.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class NlmsSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RowPlan<T> _plan;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A: dense, or small enough to be made so.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the operator is matrix-free and large.</exception>
    public NlmsSolver(SensingOperator<T> a, NlmsOptions? options = null)
        : base(a, options ??= new())
    {
        _plan = RowPlan<T>.Normalized(a, options);
        Reserve();
    }

    private protected override Workspace<T> CreateWorkspace(bool forBatches) => new(() => new LmsRecovery<T>(_plan));
}
