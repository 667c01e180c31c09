using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Paper;

/// <summary>What the LMS family prepares. Its members differ only in each row's step size and in the window.</summary>
internal sealed class RowPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A matrix-free operator is made dense up to this many entries.</summary>
    private const long DenseEntries = 1 << 24;

    private RowPlan(Prepared<T> a, LmsFamilyOptions options, double[] rowEnergies, double[] steps, double[] ageWeights)
    {
        Prepared = a;
        Options = options;
        TotalEnergy = rowEnergies.Sum();
        Recursions = Recursions<T>.For(options.Attractor, a.Operator.Layout.IsComplex);
        Rows = a.Operator.ToMatrix().Padded;
        Mu = Array.ConvertAll(steps, Real<T>.From);
        Lambda = Array.ConvertAll(ageWeights, weight => Real<T>.From(weight < Real<T>.Negligible ? 0 : weight));
        WindowWeight = ageWeights.Sum();
        double[] shares = [.. steps.Zip(rowEnergies, (step, energy) => step * energy)];
        MayDiverge = WindowWeight * shares.Max() >= 2;
        MeanShare = shares.Average();
        if (options.Refit)
        {
            Design = SupportRefit<T>.Prepare(a, RowBasis.ClearRank(a.Operator.ToMatrix(), options.Workers), options.Workers);
        }
    }

    public Prepared<T> Prepared { get; }

    public LmsFamilyOptions Options { get; }

    public Recursions<T> Recursions { get; }

    public Matrix<T> Rows { get; }

    /// <summary>The sum of the squares of A's entries.</summary>
    public double TotalEnergy { get; }

    /// <summary>μ, or μ/(β + a·a), for each row.</summary>
    public T[] Mu { get; }

    /// <summary>The diagonal of Λ: 1, λ, λ², … over the window.</summary>
    public T[] Lambda { get; }

    public RowTuning Tuning => Lambda.Length == 1 ? RowTuning.OneRow : RowTuning.Window;

    /// <summary>The sum of the weights in Λ: how many full steps a row gets in one pass.</summary>
    public double WindowWeight { get; }

    /// <summary>The share of a row's error that one step removes, on average.</summary>
    public double MeanShare { get; }

    /// <summary>Whether some row's step overshoots by more than it corrects.</summary>
    public bool MayDiverge { get; }

    /// <summary>Null unless the options ask for a refit.</summary>
    public Design<T>? Design { get; }

    /// <summary>The row that follows row k.</summary>
    [MethodImpl(Jit.Inline)]
    public int After(int k) => k + 1 == Mu.Length ? 0 : k + 1;

    public static RowPlan<T> Plain(SensingOperator<T> a, LmsFamilyOptions options, int window, double forgetting)
    {
        (Prepared<T> prepared, double[] energies) = Read(a);
        double[] weights = [.. Enumerable.Range(0, window).Select(age => Math.Pow(forgetting, age))];

        // By default a pass removes all of the longest row's error and no more, half of what is sure to be stable.
        double longest = Math.Max(energies.Max(), Real<T>.Negligible);
        double mu = options.Mu is { } given ? Math.ScaleB(given, 2 * prepared.Exponent) : 1 / (weights.Sum() * longest);
        return new RowPlan<T>(prepared, options, energies, Array.ConvertAll(energies, _ => mu), weights);
    }

    public static RowPlan<T> Normalized(SensingOperator<T> a, NlmsOptions options)
    {
        (Prepared<T> prepared, double[] energies) = Read(a);
        double beta = Math.ScaleB(options.Beta ?? 0, -2 * prepared.Exponent), mu = options.Mu ?? 1;
        double floor = Real<T>.Negligible * Real<T>.Negligible;
        return new RowPlan<T>(
            prepared, options, energies, Array.ConvertAll(energies, energy => energy > floor ? mu / (beta + energy) : 0), [1]);
    }

    private static (Prepared<T> Prepared, double[] RowEnergies) Read(SensingOperator<T> a)
    {
        if (!a.IsDense && (long)a.Rows * a.Columns > DenseEntries)
        {
            string fault = $"is {a.Rows}x{a.Columns}; the LMS family reads it row by row, and stores at most {DenseEntries} entries.";
            var refusal = new ArgumentException($"a {fault} Use AutoSolver or ZapSolver.", nameof(a));
            throw Guard.WithParts(refusal, fault, nameof(AutoSolver), nameof(ZapSolver<>));
        }

        var prepared = Prepared<T>.Of(a, DenseEntries);
        return (prepared, Array.ConvertAll(Matrices.RowNorms(prepared.Operator.ToMatrix()), norm => norm * norm));
    }
}
