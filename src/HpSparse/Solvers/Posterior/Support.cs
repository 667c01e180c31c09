using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// The Gaussian posterior of the slab, given a support that changes one column at a time, by the rank-one updates of Tipping and
/// Faul (2003). The covariance is RᵀR, and one update by the last row of R serves a column that joins and one that leaves.
/// </summary>
internal sealed class Support(Model model, Gram gram, int width)
{
    /// <summary>A column with less room is a twin of the members, and the updates would magnify their rounding by its inverse.</summary>
    private const double LeastRoom = 100 / Model.WidestSlab;

    private readonly InverseFactor<double> _factor = new(model.Capacity);
    private readonly Matrix<double> _coordinates = new Matrix<double>(model.Signals, model.Capacity).Padded;
    private readonly Matrix<double> _means = new Matrix<double>(model.Signals, model.Capacity).Padded;
    private readonly Matrix<double> _lists = new Matrix<double>(3, model.Capacity).Padded;
    private readonly Matrix<double> _room = new Matrix<double>(gram.Diagonals.Rows, width).Padded;
    private readonly Matrix<double> _correlations = new Matrix<double>(model.Signals, width).Padded;
    private readonly Buffer<double> _direction = new(width);
    private readonly int[] _groups = new int[model.Capacity];
    private int _size;
    private double _explained;

    public Hyperparameters Prior { get; private set; }

    /// <summary>How many columns have ever joined or left: the work of sampling, in a unit that needs no clock.</summary>
    public long Flips { get; private set; }

    /// <summary>The number of columns.</summary>
    public int Count => _factor.Count;

    public ReadOnlySpan<int> Columns => _factor.Columns;

    /// <summary>The groups that joined whole.</summary>
    public ReadOnlySpan<int> Groups => _groups.AsSpan(0, _size);

    /// <summary>yᵀC⁻¹y, where C is the covariance of y under this support.</summary>
    public double Misfit => Math.Max(0, gram.Energy - _explained);

    /// <summary>ln det C, less that of the background alone.</summary>
    public double LogVolume { get; private set; }

    /// <summary>aᵀC⁻¹y for each signal and column.</summary>
    public Matrix<double> Correlations => _correlations.Block(0, model.Signals, 0, gram.Width);

    /// <summary>aᵀC⁻¹a for each column: what the support leaves of it. Further rows are as in <see cref="Gram.Diagonals"/>.</summary>
    public Matrix<double> Room => _room.Block(0, _room.Rows, 0, gram.Width);

    /// <summary>For each signal, the mean of each member.</summary>
    public Matrix<double> Means => _means.Block(0, model.Signals, 0, Count);

    /// <summary>The variance of each member, in units of the noise's.</summary>
    public Span<double> Variances => _lists[0][..Count];

    /// <summary>Starts afresh, with as many of these groups as there is room for. They may be its own.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset(Hyperparameters prior, ReadOnlySpan<int> groups, double leastRoom = 0)
    {
        Prior = prior;
        gram.Use(prior.Level);
        gram.Diagonals.CopyTo(Room);
        gram.Correlations.CopyTo(Correlations);
        (_factor.Count, _size, _explained, LogVolume) = (0, 0, 0, 0);
        foreach (int group in groups)
        {
            TryFlip(group, Math.Max(leastRoom, LeastRoom));
        }
    }

    /// <summary>Takes a group out, or puts it in unless the support is full or spans it.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFlip(int group, double leastRoom = LeastRoom)
    {
        (int start, int end) = gram.Range(group);
        int place = Groups.IndexOf(group);
        if (place >= 0)
        {
            _groups[place] = _groups[--_size];
            for (int column = start; column < end; column++)
            {
                Remove(Columns.IndexOf(column));
            }

            return true;
        }

        if (Count + end - start > model.Capacity || _room[0, start] < leastRoom * gram.Diagonals[0, start])
        {
            return false;
        }

        _groups[_size++] = group;
        for (int column = start; column < end; column++)
        {
            Add(column);
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void Add(int column)
    {
        Span<double> products = gram.Row(column), overlaps = _lists[1], along = _lists[2];
        overlaps[..Buffer<double>.PadToLine(Count)].Clear();
        for (int i = 0; i < Count; i++)
        {
            overlaps[i] = products[Columns[i]];
        }

        RowProducts<double>.Multiply(_factor.Rows, overlaps, along);
        double room = Math.Max(0, products[column] - Vectors<double>.Energy(along[..Count]));
        double scale = 1 / Math.Sqrt(room + (1 / Prior.Slab));
        for (int signal = 0; signal < model.Signals; signal++)
        {
            _coordinates[signal, Count] = scale * _correlations[signal, column];
            _means[signal, Count] = 0;
        }

        _lists[0, Count] = 0;
        _factor.Append(column, along, scale);
        Update(sign: 1, Count - 1);
    }

    /// <summary>Removes the member at a position; the last one takes its place.</summary>
    [MethodImpl(Jit.Hot)]
    public void Remove(int position)
    {
        ReadOnlySpan<double> mirror = _factor.Gather(position);
        for (int signal = 0; signal < model.Signals; signal++)
        {
            Reflection<double>.Apply(mirror, _coordinates[signal]);
        }

        Update(sign: -1, position);
        _factor.Remove(position);
        for (int signal = 0; signal < model.Signals; signal++)
        {
            _means[signal, position] = _means[signal, Count];
        }

        _lists[0, position] = _lists[0, Count];
    }

    /// <summary>The covariance times a vector that is padded with zeros, in memory that is the caller's until the next call.</summary>
    public Span<double> TimesCovariance(ReadOnlySpan<double> vector)
    {
        RowProducts<double>.Multiply(_factor.Rows, vector, _lists[2]);
        return _factor.ToWeights(_lists[2], _lists[1]);
    }

    /// <summary>One signal's entries, drawn from their posterior, in memory that is the caller's until the next call.</summary>
    public Span<double> Draw(int signal, double noiseVariance, ref SplitMix random)
    {
        Span<double> drawn = _lists[2];
        for (int i = 0; i < Count; i++)
        {
            // Turned with the coordinate, so that −y gives −s to the bit.
            drawn[i] = _coordinates[signal, i] + (Math.CopySign(Math.Sqrt(noiseVariance), _coordinates[signal, i]) * random.Gaussian());
        }

        return _factor.ToWeights(drawn, _lists[1]);
    }

    /// <summary>Counts the last row of R in or out. It is the only one in which the member at the position has a part.</summary>
    [MethodImpl(Jit.Hot)]
    private void Update(int sign, int position)
    {
        Span<double> last = _factor.LastRow, direction = _direction.Padded[..gram.Width];
        Flips++;
        direction.Clear();
        RowProducts<double>.AddRows(gram.Rows, Columns, 1, last, direction);
        Ranking<double>.AddSquares(last, Variances, sign);
        for (int offset = 0; offset < Math.Min(_room.Rows, direction.Length); offset++)
        {
            Vectors<double>.AddProducts(-sign, direction[offset..], direction, _room[offset]);
        }

        for (int signal = 0; signal < model.Signals; signal++)
        {
            double coordinate = _coordinates[signal, Count - 1];
            Vectors<double>.Axpy(-sign * coordinate, direction, _correlations[signal]);
            Vectors<double>.Axpy(sign * coordinate, last, _means[signal]);
            _explained += sign * coordinate * coordinate;
        }

        LogVolume += sign * Math.Log(Prior.Slab / (last[position] * last[position]));
    }
}
