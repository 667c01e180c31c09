using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Paper;

namespace HpSparse;

/// <summary>
/// l0-EFWLMS, the paper's Method 2: as l0-LMS, but each step corrects the last Q rows, the older ones with weights λ, λ², ….
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class EfwLmsSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RowPlan<T> _plan;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A: dense, or small enough to be made so.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the operator is matrix-free and large.</exception>
    public EfwLmsSolver(SensingOperator<T> a, EfwLmsOptions? options = null)
        : base(a, options ??= new())
    {
        _plan = RowPlan<T>.Plain(a, options, options.Window, options.Forgetting);
        Reserve();
    }

    private protected override Workspace<T> CreateWorkspace(bool forBatches) =>
        new(() => _plan.Lambda.Length == 1 ? new LmsRecovery<T>(_plan) : new EfwLmsRecovery<T>(_plan));
}
