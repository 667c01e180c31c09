using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Paper;
using HpSparse.Solvers.Projection;

namespace HpSparse;

/// <summary>l0-ZAP, the paper's Method 3: draws the estimate towards zero, projects it back onto As = y, and repeats.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class ZapSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ZapOptions _options;
    private readonly Shape<T> _shape;
    private readonly Projector<T> _projector;
    private readonly Design<T>? _design;

    /// <summary>
    /// Prepares to solve problems with one operator. Of a dense matrix it keeps the factors alone, about MN + M²/2 entries.
    /// </summary>
    /// <param name="a">The operator A.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the operator fails its checks.</exception>
    public ZapSolver(SensingOperator<T> a, ZapOptions? options = null)
        : base(a, options ??= new())
    {
        _options = options;
        var prepared = Prepared<T>.ForProjection(a, options.Workers);
        _shape = prepared.Shape;
        _projector = Projector<T>.For(prepared.Operator, options.Workers);
        _design = options.Refit ? SupportRefit<T>.Prepare(prepared, _projector.ClearRank, options.Workers) : null;
        Reserve(_projector.ProjectsBatches);
    }

    private protected override Workspace<T> CreateWorkspace(bool forBatches)
    {
        SupportRefit<T>? refit = _design is null ? null : new(_design);
        return _projector.CreateWorkspace(() => new ZapRecovery<T>(_shape, _options, _projector, refit, alone: !forBatches), forBatches);
    }
}
