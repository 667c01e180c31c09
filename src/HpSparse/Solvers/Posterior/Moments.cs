using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// The posterior's moments: those given each support, averaged over the time that the walk spends there.
/// </summary>
internal sealed class Moments(Model model, Gram gram, Support support, int width)
{
    private readonly Matrix<double> _sums = new Matrix<double>(model.Signals, width).Padded;
    private readonly Matrix<double> _squares = new Matrix<double>(model.Signals, width).Padded;
    private readonly Matrix<double> _slabOfRound = new Matrix<double>(model.Signals, width).Padded;
    private readonly Matrix<double> _backgroundOfRound = new Matrix<double>(model.Signals, width).Padded;
    private readonly Matrix<double> _duals = new Matrix<double>(model.Signals, model.Rows).Padded;
    private readonly Buffer<double> _residual = new(model.Rows);
    private readonly Buffer<double> _variances = new(width);
    private readonly Buffer<double> _inclusions = new(width);
    private (double Time, double Noise, double Background) _round;
    private (double Time, double Noise, double Background, double Unseen) _total;

    public int Rounds { get; private set; }

    /// <summary>σ².</summary>
    public double NoiseVariance => _total.Noise / _total.Time;

    /// <summary>The variance of an entry that has no column here, and so only a background.</summary>
    public double BackgroundVariance => _total.Unseen / _total.Time;

    public double Mean(int signal, int column) => _sums[signal, column] / _total.Time;

    public double Probability(int column) => Math.Min(1, _inclusions.Span[column] / _total.Time);

    /// <summary>That of the means of the supports, plus the mean of their variances.</summary>
    public double Variance(int signal, int column) =>
        Math.Max(0, (_squares[signal, column] / _total.Time) - (Mean(signal, column) * Mean(signal, column)))
        + Math.Max(0, (_variances.Span[column] + _total.Background) / _total.Time);

    /// <summary>Writes the vector whose product with any column is the mean of that entry's background.</summary>
    public void CopyDual(int signal, Span<double> dual) => Vectors<double>.Axpby(1 / _total.Time, _duals[signal], 0, dual);

    public void Clear()
    {
        _sums.Clear();
        _squares.Clear();
        _duals.Clear();
        _slabOfRound.Clear();
        _backgroundOfRound.Clear();
        _variances.Padded.Clear();
        _inclusions.Padded.Clear();
        (_round, _total, Rounds) = (default, default, 0);
    }

    /// <summary>Counts the present support for so long.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(double time, double noiseVariance)
    {
        // An entry's background has the mean b·q and the variance b − b²·room. In a member it varies with the slab.
        double background = model.Backgrounds[support.Prior.Level], both = 1 + (background / support.Prior.Slab);
        double noise = time * noiseVariance;
        ReadOnlySpan<int> columns = support.Columns;
        Span<double> room = support.Room[0], variances = support.Variances;
        for (int signal = 0; signal < model.Signals; signal++)
        {
            Span<double> means = support.Means[signal], q = support.Correlations[signal];
            Span<double> slab = _slabOfRound[signal], squares = _squares[signal];
            for (int i = 0; i < columns.Length; i++)
            {
                slab[columns[i]] += time * means[i];
                squares[columns[i]] += time * means[i] * (means[i] + (2 * background * q[columns[i]]));
            }

            if (background > 0)
            {
                Vectors<double>.Axpy(time * background, q, _backgroundOfRound[signal]);
                Ranking<double>.AddSquares(q, squares, time * background * background);
            }
        }

        for (int i = 0; i < columns.Length; i++)
        {
            double own = both * ((both * variances[i]) - background), counted = background * (1 - (background * room[columns[i]]));
            _variances.Span[columns[i]] += noise * (own - counted);
            _inclusions.Span[columns[i]] += time;
        }

        if (background > 0)
        {
            Vectors<double>.Axpy(-noise * background * background, room, _variances.Padded);
        }

        _round = (_round.Time + time, _round.Noise + noise, _round.Background + (noise * background));
    }

    /// <summary>Ends a round, in all of which the hyperparameters were the present ones.</summary>
    [MethodImpl(Jit.Hot)]
    public void EndRound()
    {
        double background = model.Backgrounds[support.Prior.Level];
        for (int signal = 0; signal < model.Signals; signal++)
        {
            Span<double> sums = _slabOfRound[signal];
            Vectors<double>.Axpby(_round.Time, gram.Targets[signal], 0, _residual.Padded);
            SparseProducts<double>.AddTransposed(gram.Columns, -1, sums[..gram.Count], _residual.Padded);
            Vectors<double>.Axpy(background, gram.Weigh(_residual.Padded), _duals[signal]);
            Vectors<double>.Axpy(1, _backgroundOfRound[signal], sums);
            Vectors<double>.Axpy(1, sums, _sums[signal]);
        }

        double seen = (model.Rows - TensorPrimitives.Sum<double>(model.Weights[support.Prior.Level])) / model.Groups.Entries;
        _total.Time += _round.Time;
        _total.Noise += _round.Noise;
        _total.Background += _round.Background;
        _total.Unseen += _round.Background * (1 - seen);
        _slabOfRound.Clear();
        _backgroundOfRound.Clear();
        _round = default;
        Rounds++;
    }

    /// <summary>The chance that a member of one support is missing from another.</summary>
    public double UnsureShare()
    {
        Span<double> times = _inclusions.Span[..gram.Count];
        return 1 - (Vectors<double>.Energy(times) / (_total.Time * TensorPrimitives.Sum<double>(times)));
    }

    /// <summary>The posterior's variance over that within one support: how ambiguous the support is.</summary>
    public double Ambiguity()
    {
        double within = TensorPrimitives.Sum<double>(_variances.Span[..gram.Count]) + (gram.Count * _total.Background), between = 0;
        for (int signal = 0; signal < model.Signals; signal++)
        {
            between += TensorPrimitives.Sum<double>(_squares[signal]) - (Vectors<double>.Energy(_sums[signal]) / _total.Time);
        }

        return 1 + (between / (model.Signals * within));
    }
}
