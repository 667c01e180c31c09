using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>What the default solver prepares: unit columns, then orthonormal rows, then what its last resorts need.</summary>
internal sealed class AutoPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The greedy search costs about rank²·N operations, and is left out above this many.</summary>
    private const double SearchBudget = 1L << 31;

    private readonly T[] _power;
    private readonly RefitPlan<T> _refits;
    private readonly bool _searches;
    private readonly DenseAtoms<T>? _whitened;

    public AutoPlan(SensingOperator<T> a, AutoOptions options)
    {
        (Options, Prepared, BandEnds) = (options, Prepared<T>.ForProjection(a), a.BandEnds);
        SensingOperator<T> scaled = Prepared.Operator;

        // In a basis with bands the coefficients' units mean something, and a short column is one that was barely measured.
        double[]? norms = BandEnds.Length > 1 || a.HasOrthonormalRows ? null : Prepared.IsDense ? Matrices.ColumnNorms(scaled.ToMatrix()) : scaled.ColumnNorms();
        double[]? scales = norms is null ? null : Atoms<T>.Reciprocals(norms);
        ColumnScales = scales is null ? null : Array.ConvertAll(scales, Real<T>.From);
        double[] power;
        if (Prepared.IsDense)
        {
            (Projector, power) = DenseProjector<T>.Spectral(scaled.ToMatrix(), scales, options.Workers);
        }
        else
        {
            Projector = Projector<T>.MatrixFree(scales is null ? scaled : new ScaledOperator<T>(scaled, null, scales));
            power = [.. Enumerable.Repeat(1.0, Projector.Rank)];
        }

        Guard.Range(!(options.Sparsity > Projector.Rank), options.Sparsity, $"at most {Projector.Rank}, the rank of the {a.Rows}x{a.Columns} operator", nameof(options.Sparsity));

        // Eigenvalues below the rounding of the largest are not known.
        MostPower = power.DefaultIfEmpty(1).Max();
        LeastPower = Math.Max(power.DefaultIfEmpty(1).Min(), Math.Max(Real<double>.Epsilon, Math.Pow(8 * Real<T>.Epsilon, 2)) * MostPower);
        _power = Array.ConvertAll(power, value => Real<T>.From(Math.Max(value, LeastPower)));
        MedianPower = Math.Max(LeastPower, power.Order().ElementAtOrDefault(power.Length / 2));
        _refits = new RefitPlan<T>(Prepared, Projector.ClearRank, options.Sparsity);
        HasAlikeColumns = BandEnds.Length == 1 && _refits.Plain?.Coherence() > 0.7;
        _searches = Projector.Rank > 0 && Math.Pow(Projector.Rank, 2) * Columns <= SearchBudget;
        if (_searches && (HasAlikeColumns || IsSteep) && Projector is DenseProjector<T> dense)
        {
            _whitened = DenseAtoms<T>.Of(dense.Q.Block(0, dense.Rank, 0, Columns));
        }
    }

    public AutoOptions Options { get; }

    public Prepared<T> Prepared { get; }

    public Projector<T> Projector { get; }

    public int Columns => Prepared.Operator.Columns;

    public int[] BandEnds { get; }

    /// <summary>What each column was multiplied by, if anything.</summary>
    public T[]? ColumnScales { get; }

    /// <summary>The squared singular value of each row of Q.</summary>
    public ReadOnlySpan<T> Power => _power;

    public double LeastPower { get; }

    public double MedianPower { get; }

    public double MostPower { get; }

    /// <summary>Whether a typical column has a near twin, as in a blur. Messages then need heavy damping, and the greedy search does better.</summary>
    public bool HasAlikeColumns { get; }

    /// <summary>Whether some directions are measured so weakly that the messages may write them off as noise.</summary>
    public bool IsSteep => MostPower > 1e4 * LeastPower;

    public (Refitter<T> Refitter, GreedySearch<T>? Search) CreateFinishers()
    {
        Refitter<T> refitter = _refits.CreateRefitter();
        return (refitter, _searches && refitter is DenseRefitter<T> dense ? new GreedySearch<T>(dense, _whitened) : null);
    }

    /// <summary>Turns coefficients of the unit columns into coefficients of the columns as given.</summary>
    [MethodImpl(Jit.Inline)]
    public void ToGivenColumns(Span<T> s)
    {
        if (ColumnScales is { } scales)
        {
            Vectors<T>.Multiply(s, scales, s);
        }
    }

    /// <summary>The mean square of the signal's entries, judged by the stronger half of the directions, where noise is not magnified.</summary>
    [MethodImpl(Jit.Hot)]
    public double SignalVariance(ReadOnlySpan<T> b)
    {
        double threshold = Math.Max(MedianPower, 1e-3 * MostPower), sum = 0, weights = 0;
        for (int i = 0; i < _power.Length; i++)
        {
            double weight = Math.Min(1, Real<T>.ToDouble(_power[i]) / threshold);
            sum += weight * Real<T>.ToDouble(b[i] * b[i]);
            weights += weight;
        }

        return sum / weights;
    }
}
