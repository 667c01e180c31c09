using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// Draws the hyperparameters anew for a support. Given a draw of its entries, the residual speaks for the background and the entries
/// for the slab, so the whole grid costs no factorisation.
/// </summary>
internal sealed class Hyperprior(Model model, Gram gram, Support support, Flips flips)
{
    private readonly double[] _logs = new double[model.Backgrounds.Length * Model.Slabs.Length];
    private readonly double[] _logSlabs = Array.ConvertAll(Model.Slabs, Math.Log);
    private readonly int[] _members = new int[model.Capacity];
    private readonly double[] _gains = new double[Model.Slabs.Length];
    private readonly Buffer<double> _residual = new(model.Rows);
    private readonly Buffer<double> _squares = new(model.Rows);

    /// <summary>Of the support under its hyperparameters.</summary>
    public double LogPosterior(in Noise noise)
    {
        int level = support.Prior.Level;
        double prior = model.LogPriorOfBackground(level) + model.LogPriorOfSupport(support.Groups.Length);
        return prior + noise.LogLikelihood(support.Misfit) - (model.Signals * (support.LogVolume + model.LogVolumes[level]) / 2);
    }

    /// <summary>
    /// Rebuilds the support under a new draw. One that gives members a forbidden sign is refused, unless it does decisively better
    /// without them: a slab that is far too narrow props up many members that no wider one would keep.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Redraw(in Noise noise, ref SplitMix random)
    {
        Hyperparameters before = support.Prior;
        Span<int> members = _members.AsSpan(0, support.Groups.Length);
        support.Groups.CopyTo(members);
        double? least = model.IsNonNegative && flips.ForbiddenMember() is null ? LogPosterior(noise) + DescriptionLength.Decisive : null;
        support.Reset(Draw(noise, ref random), members);
        if (least is not null && flips.DropForbiddenMembers() && LogPosterior(noise) < least)
        {
            support.Reset(before, members);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Hyperparameters Draw(in Noise noise, ref SplitMix random)
    {
        double energy = DrawEntries(noise.DrawVariance(support.Misfit, ref random), ref random), entries = support.Count * model.Signals;
        Noise withEntries = noise with { Count = noise.Count + entries };
        ReadOnlySpan<double> slabs = Model.Slabs;
        Span<double> logs = _logs.AsSpan(0, model.Levels * slabs.Length);
        for (int i = 0; i < slabs.Length; i++)
        {
            _gains[i] = -energy / slabs[i];
        }

        for (int level = 0; level < model.Levels; level++)
        {
            Span<double> cells = logs.Slice(level * slabs.Length, slabs.Length);
            double misfit = gram.Outside + Vectors<double>.Dot(model.Weights[level], _squares.Padded);
            double prior = model.LogPriorOfBackground(level) - (model.Signals * model.LogVolumes[level] / 2);
            double shared = prior + withEntries.LogLikelihood(misfit);
            withEntries.LogLikelihoodRatios(misfit, _gains, cells);
            for (int i = 0; i < slabs.Length; i++)
            {
                bool isAdmitted = slabs[i] >= Model.Contrast * model.Backgrounds[level];
                cells[i] += isAdmitted ? shared - (entries * _logSlabs[i] / 2) : Model.Impossible;
            }
        }

        double total = OddsKernel.Exponentiate(logs, logs).Sum;
        (int drawnLevel, int drawnSlab) = Math.DivRem(OddsKernel.Locate(logs, random.Uniform() * total), slabs.Length);
        return new Hyperparameters(slabs[drawnSlab], drawnLevel);
    }

    /// <summary>Leaves the squares of the residual, and returns the energy of the entries.</summary>
    private double DrawEntries(double noiseVariance, ref SplitMix random)
    {
        double energy = 0;
        _squares.Padded.Clear();
        for (int signal = 0; signal < model.Signals; signal++)
        {
            Span<double> entries = support.Draw(signal, noiseVariance, ref random);
            gram.Targets[signal].CopyTo(_residual.Padded);
            RowProducts<double>.AddRows(gram.Columns, support.Columns, -1, entries, _residual.Padded);
            Ranking<double>.AddSquares(_residual.Padded, _squares.Padded);
            energy += Vectors<double>.Energy(entries);
        }

        return energy;
    }
}
