using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// A walk over supports in continuous time. Every group has a clock that runs at its rate, and the first to ring flips its group.
/// </summary>
internal sealed class Walk(Support support, Flips flips, Moments moments, int width)
{
    /// <summary>A member that comes back with all but this chance is not tested again in the same round.</summary>
    private const double Certain = 1e-4;

    /// <summary>As many neighbours as a pixel has.</summary>
    private readonly int[] _displaced = new int[8];
    private readonly double[] _rates = new double[width];
    private readonly bool[] _isCertain = new bool[width];

    /// <summary>One round, with fixed hyperparameters. If the limits end it, the support that it has reached gets the rest of it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(double duration, in Noise noise, ref SplitMix random, in Limits limits)
    {
        // A start may have signs that are ruled out, and a needed member could not come back to it.
        flips.DropForbiddenMembers();
        Span<double> logRates = flips.LogRates(noise);
        _isCertain.AsSpan().Clear();
        for (int previous = -1; ;)
        {
            (double peak, double sum) = OddsKernel.Exponentiate(logRates, _rates);
            double stay = random.Exponential() / sum * Math.Exp(-peak);
            if (!(stay < duration) || limits.Reached is not null)
            {
                break;
            }

            // Half of the supports lack a member that is needed, and are left at once.
            if (stay > Real<float>.Epsilon)
            {
                moments.Add(stay, noise.Variance(support.Misfit));
                duration -= stay;
            }

            int group = OddsKernel.Locate(_rates.AsSpan(0, logRates.Length), random.Uniform() * sum);
            _isCertain[group] = group == previous && _rates[group] > (1 - Certain) * sum && logRates[group] > 0;
            logRates[group] = Model.Impossible;
            if (TryFlip(group, noise))
            {
                previous = group;
                logRates = flips.LogRates(noise);
                foreach (int member in support.Groups)
                {
                    logRates[member] = _isCertain[member] ? Model.Impossible : 0;
                }
            }
        }

        moments.Add(duration, noise.Variance(support.Misfit));
        moments.EndRound();
    }

    /// <summary>A flip is undone if it gives another member a forbidden sign, unless it has only made that member needless.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryFlip(int group, in Noise noise)
    {
        double before = support.Misfit;
        return support.TryFlip(group) && (flips.ForbiddenMember() is null || TryDisplace(before, noise) || !support.TryFlip(group));
    }

    /// <summary>
    /// Neighbours that stood in for the column that has joined are left with nothing, and half of them fall below zero. They leave, if
    /// the fit is then decisively better than before.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool TryDisplace(double before, in Noise noise)
    {
        double least = noise.LogLikelihood(before) + DescriptionLength.Decisive;
        int count = 0;
        while (noise.LogLikelihood(support.Misfit) > least && count < _displaced.Length && flips.ForbiddenMember() is { } member)
        {
            support.TryFlip(_displaced[count++] = member);
        }

        bool isBetter = noise.LogLikelihood(support.Misfit) > least && flips.ForbiddenMember() is null;
        while (!isBetter && count > 0)
        {
            support.TryFlip(_displaced[--count]);
        }

        return isBetter;
    }
}
