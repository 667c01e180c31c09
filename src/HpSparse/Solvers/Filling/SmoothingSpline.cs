using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// The posterior mean of a local linear trend: a recording as white noise, plus a random walk, plus the integral of another. Each part
/// alone gives a classical fill: a fitted line, straight lines and the cubic spline. Their variances are the likeliest ones.
/// </summary>
/// <remarks>
/// As in Reinsch's algorithm it works on the turns, the changes of slope at the knots, whose covariance has five diagonals.
/// </remarks>
/// <param name="longest">The most entries of a recording.</param>
/// <param name="interpolates">Whether to take the third part alone, and to repeat the outermost entries beyond the ends.</param>
internal sealed class SmoothingSpline(int longest, bool interpolates) : Spline(longest, isDown: false)
{
    /// <summary>The search's range for the natural logarithms of the two ratios to the noise, and its first and last step.</summary>
    private const double Lowest = -28, Highest = 14, Coarse = 7, Fine = 0.8;

    private readonly Matrix<double> _rows = new(5, longest + 1);

    /// <summary>Those of the latest line, up to a common factor.</summary>
    public (double Noise, double Walk, double Bend) Variances { get; private set; }

    /// <summary>One over the width of the interval that ends at each knot.</summary>
    private Span<double> Steepness => _rows[0];

    private Span<double> Turns => _rows[1];

    /// <summary>The two diagonals below that of L in the covariance LDLᵀ, and D⁻¹L⁻¹ times the turns.</summary>
    private Span<double> Near => _rows[2];

    private Span<double> Far => _rows[3];

    private Span<double> Solved => _rows[4];

    [MethodImpl(Jit.Hot)]
    protected override (double First, double Last) Shape(ReadOnlySpan<int> knots, Span<double> heights, Span<double> bends)
    {
        Span<double> steepness = Steepness, near = Near, far = Far, weights = Solved;
        int last = knots.Length - 1;
        for (int k = 1; k <= last; k++)
        {
            steepness[k] = 1.0 / (knots[k] - knots[k - 1]);
        }

        for (int k = 1; k < last; k++)
        {
            Turns[k] = SlopeTo(k + 1, heights) - SlopeTo(k, heights);
        }

        (double noise, double walk, double bend) = Variances = interpolates ? (0, 0, 1) : Likeliest(knots);
        Eliminate(knots, noise, walk, bend);
        (weights[last], weights[last + 1]) = (0, 0);
        for (int k = last - 1; k > 0; k--)
        {
            weights[k] -= (near[k] * weights[k + 1]) + (far[k] * weights[k + 2]);
            bends[k] = bend * weights[k];
        }

        for (int k = 1; k <= last; k++)
        {
            double pull = noise * steepness[k] * (weights[k - 1] - weights[k]);
            heights[k] -= pull;
            heights[k - 1] += pull;
        }

        // The walk's part of an outermost slope does not go on.
        double first = SlopeTo(1, heights) - (((bend / steepness[1] / 6) - (walk * steepness[1])) * weights[1]);
        double final = SlopeTo(last, heights) + (((bend / steepness[last] / 6) - (walk * steepness[last])) * weights[last - 1]);
        return interpolates ? (0, 0) : (first, final);
    }

    private double SlopeTo(int knot, ReadOnlySpan<double> heights) => (heights[knot] - heights[knot - 1]) * Steepness[knot];

    /// <summary>A search on a coarse grid, and then on finer ones around the best point.</summary>
    private (double Noise, double Walk, double Bend) Likeliest(ReadOnlySpan<int> knots)
    {
        (double Cost, double Walk, double Bend) best = (double.PositiveInfinity, Highest, Lowest);
        for (double walk = Lowest / 2; walk <= Highest / 2; walk += Coarse)
        {
            for (double bend = Lowest; bend <= Highest; bend += Coarse)
            {
                Try(knots, walk, bend, ref best);
            }
        }

        for (double step = Coarse / 2; step >= Fine; step /= 2)
        {
            for (int neighbour = 0; neighbour < 9; neighbour++)
            {
                Try(knots, best.Walk + (step * ((neighbour % 3) - 1)), best.Bend + (step * ((neighbour / 3) - 1)), ref best);
            }
        }

        return (1, Math.Exp(best.Walk), Math.Exp(best.Bend));
    }

    private void Try(ReadOnlySpan<int> knots, double walk, double bend, ref (double Cost, double Walk, double Bend) best)
    {
        double cost = Eliminate(knots, noise: 1, Math.Exp(walk), Math.Exp(bend));
        best = cost < best.Cost ? (cost, walk, bend) : best;
    }

    /// <summary>Factorises the turns' covariance and solves with L. Returns −2 ln of their likelihood at the best common scale.</summary>
    [MethodImpl(Jit.Hot)]
    private double Eliminate(ReadOnlySpan<int> knots, double noise, double walk, double bend)
    {
        const double Large = 1e100;
        Span<double> steepness = Steepness, turns = Turns, near = Near, far = Far, solved = Solved;
        double energy = 0, determinant = 1, logarithm = 0;
        (double Pivot, double Near, double Far, double Turn) one = default, two = default;
        for (int k = 1; k < knots.Length - 1; k++)
        {
            double before = steepness[k], after = steepness[k + 1], next = k + 2 < knots.Length ? steepness[k + 2] : 0;
            double both = before + after;
            double diagonal = (noise * ((before * before) + (both * both) + (after * after))) + (walk * both);
            diagonal += bend * (knots[k + 1] - knots[k - 1]) / 3;
            double beside = (bend * (knots[k + 1] - knots[k]) / 6) - (walk * after) - (noise * after * (both + after + next));

            double pivot = diagonal - (one.Pivot * one.Near * one.Near) - (two.Pivot * two.Far * two.Far), inverse = 1 / pivot;
            double turn = turns[k] - (one.Near * one.Turn) - (two.Far * two.Turn);
            near[k] = (beside - (one.Pivot * one.Near * one.Far)) * inverse;
            far[k] = noise * after * next * inverse;
            solved[k] = turn * inverse;
            (two, one) = (one, (pivot, near[k], far[k], turn));

            energy += turn * solved[k];
            determinant *= pivot;
            if (determinant is > Large or < 1 / Large)
            {
                (logarithm, determinant) = (logarithm + Math.Log(determinant), 1);
            }
        }

        return ((knots.Length - 2) * Math.Log(energy)) + logarithm + Math.Log(determinant);
    }
}
