using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>Projects onto the least-squares solutions of a damaged problem, which no factors describe, by conjugate gradients.</summary>
/// <param name="a">A on unit columns.</param>
internal sealed class WeightedProjection<T>(SensingOperator<T> a)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ConjugateGradients<T> _gradients = new(a);
    private readonly Buffer<T> _gap = new(a.Rows, zeroed: false);
    private readonly Buffer<T> _correction = new(a.Columns);

    /// <summary>Forgets the latest correction, from which the next one starts.</summary>
    public void Restart() => _correction.Span.Clear();

    /// <summary>Tells whether it reached the accuracy asked for.</summary>
    public bool Project(Span<T> s, Measurements<T> y, Accuracy accuracy, in Limits limits)
    {
        Span<T> gap = _gap.Span;
        a.Apply(s[..a.Columns], gap, _gradients.Scratch);
        y.Weights.Apply(gap);
        Vectors<T>.Axpby(T.One, y.Span, -T.One, gap);
        _gradients.Weights = y.Weights;
        bool isReached = _gradients.Solve(gap, _correction.Span, default, accuracy.Goal<T>(gap, y.Span), accuracy.Steps, limits);
        Vectors<T>.Axpy(T.One, _correction.Span, s);
        return isReached;
    }
}
