using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Auto;

/// <summary>Message passing assumes that the row space of A holds the same share of every coefficient.</summary>
internal static class BandSurvey
{
    /// <summary>A band is seen unevenly if the mean square of its entries' shares is this many times that of equal ones.</summary>
    private const double Uneven = 1.5;

    /// <summary>Projects random signs onto the row space. What an entry keeps of itself is its share, plus noise.</summary>
    public static bool IsUnbalanced<T>(Projector<T> projector, CoefficientLayout layout, int rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ProjectionState<T> state = projector.CreateState(alone: true);
        projector.Load(new T[rows], state);
        T[] first = Shares(seed: 1), second = Shares(seed: 2);

        // The two noises are independent, so they drop out of the product.
        double mean = (double)projector.Rank / layout.Length, square = Real<T>.ToDouble(Vectors<T>.Dot(first, second)) / layout.Length;
        return square - (3 * mean / Math.Sqrt(layout.Length)) > Uneven * mean * mean;

        T[] Shares(int seed)
        {
            T[] signs = Probes<T>.Signs(layout.Length, seed), shares = [.. signs];
            var rest = new Buffer<T>(layout.Length);
            signs.CopyTo(rest.Span);
            projector.Project(rest.Padded, state, default);
            Vectors<T>.Axpy(-T.One, rest.Span, shares);
            Vectors<T>.Multiply(shares, signs, shares);
            return shares;
        }
    }
}
