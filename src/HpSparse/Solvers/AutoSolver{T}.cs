using HpSparse.Solvers.Auto;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Imaging;

namespace HpSparse;

/// <summary>
/// The default solver. It keeps ZAP's loop of projection and attraction, learns the attractor and the noise level from the
/// data, and needs no parameter. Sparse data without noise comes back exact to rounding, with true zeros. Where several
/// supports fit, as with noise on columns that resemble one another, the answer is their average under one posterior.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class AutoSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Func<bool, Workspace<T>> _createWorkspace;

    /// <summary>Prepares to solve problems with one operator.</summary>
    /// <param name="a">The operator A.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, K exceeds the rank of A, or the operator fails its checks.
    /// </exception>
    public AutoSolver(SensingOperator<T> a, AutoOptions? options = null)
        : base(a, options ??= new())
    {
        if (options.Prior?.Form is { } form)
        {
            var imaging = new ImagingPlan<T>(a, options, form);
            _createWorkspace = _ => new Workspace<T>(imaging.CreateSlot);
            Reserve();
            return;
        }

        var plan = AutoPlan<T>.Of(a, options);
        _createWorkspace = forBatches => plan.Projector.CreateWorkspace(plan.CreateSlots(alone: !forBatches), forBatches);
        Reserve(plan.Projector.ProjectsBatches);
    }

    private protected override Workspace<T> CreateWorkspace(bool forBatches) => _createWorkspace(forBatches);
}
