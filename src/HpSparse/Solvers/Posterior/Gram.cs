using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// The inner products of some columns with one another and with y, each row weighed by the inverse of its variance under a
/// background. A row of the Gram matrix is worked out when it is first asked for, since a walk keeps coming back to a few.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="width">The most columns.</param>
internal sealed class Gram(Model model, int width)
{
    private readonly Matrix<double> _columns = new Matrix<double>(width, model.Rows, zeroed: false).Padded;
    private readonly Matrix<double> _rows = new Matrix<double>(width, width, zeroed: false).Padded;
    private readonly Matrix<double> _diagonals = new Matrix<double>(model.HasOrthogonalGroups ? 1 : model.Groups.LargestSize, width).Padded;
    private readonly Matrix<double> _correlations = new Matrix<double>(model.Signals, width).Padded;
    private readonly Buffer<double> _weighed = new(model.Rows);
    private readonly bool[] _hasRow = new bool[width];
    private readonly int[] _starts = new int[width + 1];

    /// <summary>One signal's measurements in each row.</summary>
    public Matrix<double> Targets { get; } = new Matrix<double>(model.Signals, model.Rows).Padded;

    /// <summary>The energy of the part of y that no column reaches.</summary>
    public double Outside { get; set; }

    public int Groups { get; private set; }

    public int Count => _starts[Groups];

    /// <summary>The count, padded to whole cache lines. Every vector along the columns has this length.</summary>
    public int Width => Buffer<double>.PadToLine(Count);

    /// <summary>Which of the model's backgrounds the products are for; −1 if they are out of date.</summary>
    public int Level { get; private set; } = -1;

    /// <summary>yᵀC⁻¹y.</summary>
    public double Energy { get; private set; }

    public Matrix<double> Columns => _columns.RowRange(0, Count);

    /// <summary>The rows that have been asked for.</summary>
    public Matrix<double> Rows => _rows.Block(0, Count, 0, Width);

    /// <summary>Row d holds the product of each column with the one that is d places on, as far as both are in one group.</summary>
    public Matrix<double> Diagonals => _diagonals.Block(0, _diagonals.Rows, 0, Width);

    /// <summary>Each column's product with each target.</summary>
    public Matrix<double> Correlations => _correlations.Block(0, model.Signals, 0, Width);

    /// <summary>Where a group's columns lie.</summary>
    [MethodImpl(Jit.Inline)]
    public (int Start, int End) Range(int group) => (_starts[group], _starts[group + 1]);

    /// <summary>Lets go of all columns.</summary>
    public void Clear()
    {
        Groups = 0;
        Invalidate();
    }

    /// <summary>Takes note that the targets have changed.</summary>
    public void Invalidate() => Level = -1;

    /// <summary>Makes room for one more group, and returns its columns for the caller to fill.</summary>
    public Matrix<double> Append(int size)
    {
        _starts[Groups + 1] = Count + size;
        return _columns.RowRange(_starts[Groups++], size);
    }

    [MethodImpl(Jit.Hot)]
    public void Use(int level)
    {
        if (level == Level)
        {
            return;
        }

        Level = level;
        Array.Clear(_hasRow);
        Diagonals.Clear();
        for (int group = 0; group < Groups; group++)
        {
            (int start, int end) = Range(group);
            for (int column = start; column < end; column++)
            {
                Span<double> weighed = Weigh(_columns[column]);
                for (int offset = 0; offset < Math.Min(end - column, _diagonals.Rows); offset++)
                {
                    _diagonals[offset, column] = Vectors<double>.Dot(weighed, _columns[column + offset]);
                }
            }
        }

        Energy = Outside;
        for (int signal = 0; signal < model.Signals; signal++)
        {
            Energy += Vectors<double>.Dot(Correlate(Targets[signal], Correlations[signal]), Targets[signal]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public Span<double> Row(int column)
    {
        if (!_hasRow[column])
        {
            Correlate(_columns[column], Rows[column]);
            _hasRow[column] = true;
        }

        return Rows[column];
    }

    /// <summary>C⁻¹·vector, in memory that is the caller's until the next call.</summary>
    public Span<double> Weigh(ReadOnlySpan<double> vector) => Weigh(vector, model.Weights[Level]);

    /// <summary>The same under any background.</summary>
    public Span<double> Weigh(ReadOnlySpan<double> vector, ReadOnlySpan<double> weights)
    {
        Vectors<double>.Multiply(vector, weights, _weighed.Padded);
        return _weighed.Padded;
    }

    private Span<double> Correlate(ReadOnlySpan<double> vector, Span<double> products)
    {
        Span<double> weighed = Weigh(vector);
        products.Clear();
        RowProducts<double>.AddProduct(Columns, weighed, products);
        return weighed;
    }
}
