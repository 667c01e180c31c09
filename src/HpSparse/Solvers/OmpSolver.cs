using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Omp;

namespace HpSparse;

/// <summary>
/// Orthogonal matching pursuit: takes the column most correlated with the residual, refits, and repeats. It is the
/// fastest solver for very sparse signals. Columns may have any length.
/// </summary>
/// <remarks>A warm start's non-zero columns are tried first, largest first, for as long as they help.</remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class OmpSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BatchSlots = 64;

    private readonly OmpPlan<T> _plan;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, K exceeds the rank of A, or the operator fails its checks.</exception>
    public OmpSolver(SensingOperator<T> a, OmpOptions? options = null)
        : base(a, options ??= new())
    {
        _plan = new OmpPlan<T>(a, options);
        Reserve(_plan.Atoms is DenseAtoms<T> ? BatchSlots : 1);
    }

    private protected override Workspace<T> CreateWorkspace(int slots)
    {
        var matcher = new Matcher<T>(new ActiveSet<T>(_plan.Atoms, _plan.Capacity), _plan.Gram);
        OmpRecovery<T>[] recoveries = [.. Enumerable.Range(0, slots).Select(_ => new OmpRecovery<T>(_plan, matcher))];
        return slots > 1 && _plan.Atoms is DenseAtoms<T> dense ? new OmpBatch<T>(dense, recoveries) : new Workspace<T>(recoveries);
    }
}
