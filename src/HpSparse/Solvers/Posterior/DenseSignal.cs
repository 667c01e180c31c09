using HpSparse.Kernels;

namespace HpSparse.Solvers.Posterior;

/// <summary>The model with an empty support, in which the signal is all background. Its evidence has a closed form.</summary>
internal static class DenseSignal
{
    /// <summary>The log likelihood under the best background, whether or not the prior admits it.</summary>
    public static double LogEvidence(Model model, Gram gram, in Noise noise)
    {
        double best = double.NegativeInfinity;
        for (int level = 0; level < model.Backgrounds.Length; level++)
        {
            best = Math.Max(best, noise.LogLikelihood(Misfit(gram, model.Weights[level])) - (model.Signals * model.LogVolumes[level] / 2));
        }

        return best;
    }

    /// <summary>The same without noise, for a matrix with independent rows.</summary>
    public static double LogEvidenceWithoutNoise(Model model, Gram gram)
    {
        double misfit = 0, volume = 0;
        for (int signal = 0; signal < model.Signals; signal++)
        {
            for (int row = 0; row < model.Rows; row++)
            {
                double power = model.Power[row] > 0 ? model.Power[row] : 1;
                misfit += Math.Pow(gram.Targets[signal, row], 2) / power;
                volume += Math.Log(power);
            }
        }

        return -((model.Rank * model.Signals * Math.Log(misfit)) + volume) / 2;
    }

    private static double Misfit(Gram gram, ReadOnlySpan<double> weights)
    {
        double misfit = gram.Outside;
        for (int signal = 0; signal < gram.Targets.Rows; signal++)
        {
            misfit += Vectors<double>.Dot(gram.Weigh(gram.Targets[signal], weights), gram.Targets[signal]);
        }

        return misfit;
    }
}
