using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// A walk over supports in continuous time. Every group has a clock that runs at its rate, and the first to ring flips its group.
/// </summary>
internal sealed class Walk(Support support, Flips flips, Moments moments, int width)
{
    /// <summary>A member that comes back with all but this chance is not tested again in the same round.</summary>
    private const double Certain = 1e-4;

    private readonly double[] _rates = new double[width];
    private readonly bool[] _isCertain = new bool[width];

    /// <summary>One round, with fixed hyperparameters. If the limits end it, the support that it has reached gets the rest of it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(double duration, in Noise noise, ref SplitMix random, in Limits limits)
    {
        // A start may have signs that are ruled out, and a needed member could not come back to it.
        while (flips.ForbiddenMember() is { } member)
        {
            support.TryFlip(member);
        }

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
            if (TryFlip(group))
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

    /// <summary>A flip is undone if it gives another member a forbidden sign.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryFlip(int group) => support.TryFlip(group) && !(flips.ForbiddenMember() is not null && support.TryFlip(group));
}
