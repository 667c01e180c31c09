using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Posterior;

namespace HpSparse.Solvers.Filling;

/// <summary>The mixture of candidates with the least squared miss, from the products of their misses in several groups.</summary>
/// <remarks>
/// A few groups would choose by luck. So the weights are the mean of those from many halves of the groups, each judged on the other half,
/// and they are drawn to the best mixture of the two classical fills as far as their gain on the better one is in doubt.
/// </remarks>
/// <param name="most">The most candidates. The first two are the classical fills.</param>
internal sealed class Mixing(int most)
{
    private const int Halvings = 24, Sweeps = 4;

    /// <summary>A candidate that counts less is not worth a refit.</summary>
    private const double Negligible = 0.02;

    private readonly Matrix<double> _grams = new(2, most * most);

    /// <summary>The weights of the least wᵀGw that are not negative and add up to 1, by moving weight between two at a time.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Minimise(ReadOnlySpan<double> gram, Span<double> weights)
    {
        int n = weights.Length, best = 0;
        for (int c = 1; c < n; c++)
        {
            best = gram[c * (n + 1)] < gram[best * (n + 1)] ? c : best;
        }

        weights.Clear();
        weights[best] = 1;
        for (int pair = 0; pair < Sweeps * n * n; pair++)
        {
            (int to, int from) = Math.DivRem(pair % (n * n), n);
            double curvature = gram[to * (n + 1)] + gram[from * (n + 1)] - (2 * gram[(to * n) + from]);
            if (weights[from] > 0 && curvature > 0)
            {
                double slope = Vectors<double>.Dot(weights, gram[(from * n)..]) - Vectors<double>.Dot(weights, gram[(to * n)..]);
                double moved = Math.Clamp(slope / curvature, 0, weights[from]);
                weights[from] -= moved;
                weights[to] += moved;
            }
        }
    }

    /// <summary>Writes the weights, and returns the squared miss to expect of them for a unit of mass.</summary>
    /// <param name="products">For each group, the Gram matrix of the candidates' misses.</param>
    /// <param name="masses">For each group, how much it holds. Some are not zero.</param>
    /// <param name="weights">One for each candidate.</param>
    public double Weigh(Matrix<double> products, ReadOnlySpan<double> masses, Span<double> weights)
    {
        int n = weights.Length;
        Span<int> groups = Occupied(masses, stackalloc int[masses.Length]);
        Span<double> found = stackalloc double[n], training = _grams[0][..(n * n)], test = _grams[1][..(n * n)];
        Pool(products, masses, groups, test);
        int classical = test[n + 1] < test[0] ? 1 : 0, half = (groups.Length + 1) / 2;
        Span<double> classicalWeights = stackalloc double[2];
        Minimise([test[0], test[1], test[n], test[n + 1]], classicalWeights);

        SplitMix random = default;
        double miss = 0, classicalMiss = 0, mass = 0;
        weights.Clear();
        for (int halving = 0; halving < Halvings; halving++)
        {
            Shuffle(groups, ref random);
            Pool(products, masses, groups[..half], training);
            mass += Pool(products, masses, groups.Length == 1 ? groups : groups[half..], test);
            Minimise(training, found);
            Vectors<double>.Axpy(1.0 / Halvings, found, weights);
            classicalMiss += test[classical * (n + 1)];
            for (int c = 0; c < n; c++)
            {
                miss += found[c] * Vectors<double>.Dot(found, test[(c * n)..]);
            }
        }

        // As in James and Stein's estimator: what is left unexplained, over what was gained.
        miss = Math.Clamp(miss, 0, classicalMiss);
        double doubt = miss < classicalMiss ? Math.Min(1, miss / (classicalMiss - miss) / groups.Length) : 1;
        Vectors<double>.Scale(1 - doubt, weights);
        Vectors<double>.Axpy(doubt, classicalWeights, weights);
        Vectors<double>.Flush(weights, Negligible);
        Vectors<double>.Scale(1 / TensorPrimitives.Sum<double>(weights), weights);
        return miss / mass;
    }

    private static Span<int> Occupied(ReadOnlySpan<double> masses, Span<int> groups)
    {
        int count = 0;
        for (int group = 0; group < masses.Length; group++)
        {
            groups[count] = group;
            count += masses[group] > 0 ? 1 : 0;
        }

        return groups[..count];
    }

    private static void Shuffle(Span<int> groups, ref SplitMix random)
    {
        for (int k = 1; k < groups.Length; k++)
        {
            int other = (int)(random.Uniform() * (k + 1));
            (groups[k], groups[other]) = (groups[other], groups[k]);
        }
    }

    private static double Pool(Matrix<double> products, ReadOnlySpan<double> masses, ReadOnlySpan<int> groups, Span<double> gram)
    {
        double mass = 0;
        gram.Clear();
        foreach (int group in groups)
        {
            Vectors<double>.Axpy(1, products[group][..gram.Length], gram);
            mass += masses[group];
        }

        return mass;
    }
}
