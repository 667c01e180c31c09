using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// For a tall matrix. Its compressed atoms have no rows that could be weighed, so a damaged problem is fitted by conjugate gradients.
/// </summary>
internal sealed class TallRefitter<T>(Design<T> design, OperatorAtoms<T> uncompressed, int capacity) : DirectRefitter<T>(design, capacity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly IterativeRefitter<T> _iterative = new(design, uncompressed, uncompressed, capacity);
    private bool _isWeighted;

    public override Span<T> Scratch => _isWeighted ? _iterative.Scratch : base.Scratch;

    public override Atoms<T> ExactAtoms => _isWeighted ? _iterative.ExactAtoms : base.ExactAtoms;

    public override bool HasIndependentColumns(in Limits limits) =>
        _isWeighted ? _iterative.HasIndependentColumns(limits) : base.HasIndependentColumns(limits);

    public override ReadOnlySpan<T> CorrelateRemainder(ReadOnlySpan<T> vector, double tolerance, in Limits limits) =>
        _isWeighted ? _iterative.CorrelateRemainder(vector, tolerance, limits) : base.CorrelateRemainder(vector, tolerance, limits);

    protected override Fit? TryExactFreely(Measurements<T> y, in Limits limits) =>
        HandsOver(y) ? TakeBack(_iterative.TryExact(y, limits)) : base.TryExactFreely(y, limits);

    protected override Fit RefitFreely(Measurements<T> y, in Limits limits) =>
        HandsOver(y) ? TakeBack(_iterative.Refit(y, limits)) : base.RefitFreely(y, limits);

    protected override int CountSignificant(Measurements<T> y, ReadOnlySpan<T> s, in Limits limits) =>
        HandsOver(y) ? _iterative.KeepSignificant(y, limits) : base.CountSignificant(y, s, limits);

    private bool HandsOver(Measurements<T> y)
    {
        Candidate.CopyTo(_iterative.Candidate);
        return _isWeighted = !y.Weights.IsIdentity;
    }

    private TResult TakeBack<TResult>(TResult result)
    {
        _iterative.Candidate.CopyTo(Candidate);
        return result;
    }
}
