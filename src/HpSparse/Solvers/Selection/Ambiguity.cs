using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>
/// Finds out from products alone whether another signal, no denser, has the same measurements. That is so where columns
/// repeat or depend on one another, as aliases do under regular sampling.
/// </summary>
internal sealed class Ambiguity<T>(SensingOperator<T> a)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rounds = 5;
    private const int Steps = 300;

    private readonly T[] _probe = Probes<T>.Uniform(Math.Max(a.Rows + Rounds, a.Columns));
    private readonly Buffer<T> _image = new(a.Rows);
    private readonly Buffer<T> _weights = new(a.Columns);
    private readonly Buffer<T> _bounds = new(a.Columns);

    private static T Tolerance => Real<T>.From(Math.Pow(Real<T>.Epsilon, 0.4));

    /// <summary>Whether the support, given as ones among zeros, has a rival. True too if the limits ended the search for one.</summary>
    public bool Exists(ConjugateGradients<T> gradients, ReadOnlySpan<T> mask, in Limits limits) =>
        IsDependent(gradients, mask, limits) || SpansAnotherColumn(gradients, mask, limits) || limits.Reached is not null;

    /// <summary>Independent columns give back any weights from their measurements.</summary>
    private bool IsDependent(ConjugateGradients<T> gradients, ReadOnlySpan<T> mask, in Limits limits)
    {
        Span<T> planted = _bounds.Span, found = _weights.Span;
        Vectors<T>.Multiply(mask, _probe, planted);
        a.Apply(planted, _image.Span, gradients.Scratch);
        found.Clear();
        gradients.Solve(_image.Span, found, mask, Math.Pow(2 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(_image.Span), Steps, limits);
        Vectors<T>.Axpy(-T.One, planted, found);
        return Vectors<T>.MaxAbs(found) > Tolerance;
    }

    /// <summary>A column in the span is orthogonal to what the span leaves of every random vector; others are so only now and then.</summary>
    private bool SpansAnotherColumn(ConjugateGradients<T> gradients, ReadOnlySpan<T> mask, in Limits limits)
    {
        Span<T> bounds = _bounds.Span, weights = _weights.Span;
        a.ApplyAdjoint(_probe.AsSpan(Rounds, a.Rows), bounds, gradients.Scratch);
        for (int column = 0; column < bounds.Length; column++)
        {
            bounds[column] = (T.One - mask[column]) * Tolerance * T.Abs(bounds[column]);
        }

        bool suspects = true;
        for (int round = 0; round < Rounds && suspects; round++)
        {
            weights.Clear();
            gradients.Solve(_probe.AsSpan(round, a.Rows), weights, mask, goal: 0, Steps, limits);
            Span<T> correlations = gradients.Correlations();
            for (int column = 0; column < bounds.Length; column++)
            {
                bounds[column] = T.Abs(correlations[column]) < bounds[column] ? bounds[column] : T.Zero;
            }

            suspects = Vectors<T>.MaxAbs(bounds) > T.Zero;
        }

        return suspects;
    }
}
