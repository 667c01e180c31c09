using HpSparse.Solvers.Certificates;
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
    private readonly OmpPlan<T> _plan;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, K exceeds the rank of A, or the operator fails its checks.
    /// </exception>
    public OmpSolver(SensingOperator<T> a, OmpOptions? options = null)
        : base(a, options ??= new())
    {
        _plan = new OmpPlan<T>(a, options);
        Reserve(batchesDiffer: _plan.Design.Plain is DenseAtoms<T>);
    }

    private protected override Workspace<T> CreateWorkspace(bool forBatches)
    {
        var refitter = new DirectRefitter<T>(_plan.Design, _plan.Capacity);
        var matcher = new Matcher<T>(refitter.Set, _plan.Gram, _plan.Shape.Parts);
        var certificate = new Certificate<T>(refitter);
        OmpRecovery<T> CreateSlot() => new(_plan, matcher, refitter, certificate);
        return forBatches && _plan.Design.Plain is DenseAtoms<T> dense ? new OmpBatch<T>(dense, CreateSlot) : new Workspace<T>(CreateSlot);
    }
}
