using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Least squares on a set of atoms S that changes one atom at a time. It grows the Cholesky factor of SᵀS = LLᵀ
/// incrementally, as L⁻¹ together with the orthonormal rows L⁻¹Sᵀ. These keep the residual explicit, so it stays accurate
/// down to rounding, where the Gram matrix alone would lose half the digits.
/// </summary>
internal sealed class ActiveSet<T>(Atoms<T> atoms, int capacity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _basis = new Matrix<T>(capacity, atoms.Rows).Padded;
    private readonly Matrix<T> _inverse = new Matrix<T>(capacity, capacity).Padded;
    private readonly Matrix<T> _vectors = new Matrix<T>(3, atoms.Rows).Padded;
    private readonly Matrix<T> _lists = new Matrix<T>(5, capacity).Padded;
    private readonly Buffer<T> _scratch = new(atoms.ScratchLength);
    private readonly Buffer<T> _correlations = new(atoms.Columns);
    private readonly int[] _columns = new int[capacity];

    public Atoms<T> Atoms { get; private set; } = atoms;

    public int Count { get; private set; }

    public int Capacity => _columns.Length;

    /// <summary>‖y‖².</summary>
    public double TargetEnergy { get; private set; }

    /// <summary>The squared residual.</summary>
    public double Energy { get; private set; }

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    public Span<T> Residual => _vectors[0];

    public Span<T> Scratch => _scratch.Span;

    private Span<T> Target => _vectors[1];

    /// <summary>y's coordinates in the basis.</summary>
    private Span<T> Coordinates => _lists[1];

    /// <summary>A unit direction of the span, and y's coordinate along it. After a removal, index <see cref="Count"/> is the one that left.</summary>
    public Span<T> Direction(int index, out T coordinate)
    {
        coordinate = Coordinates[index];
        return _basis[index];
    }

    /// <summary>Empties the set, to fit y with <paramref name="atoms"/>, which may have fewer rows than the first ones.</summary>
    public void Reset(Atoms<T> atoms, ReadOnlySpan<T> y)
    {
        (Atoms, Count) = (atoms, 0);
        Target.Clear();
        y.CopyTo(Target);
        Target.CopyTo(Residual);
        TargetEnergy = Energy = Vectors<T>.Energy(Target);
    }

    /// <summary>Adds an atom, unless the set is full or spans it already.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryAdd(int column)
    {
        if (Count == Capacity)
        {
            return false;
        }

        Matrix<T> basis = _basis.RowRange(0, Count);
        Span<T> direction = _basis[Count], overlaps = _lists[0][..Count], again = _lists[2][..Count];
        direction.Clear();
        Atoms.CopyAtom(column, direction, Scratch);
        double energy = Orthogonalize(basis, direction, overlaps);
        if (energy < 0.25)
        {
            // Much has cancelled, so what is left is no longer orthogonal to working precision. Twice is enough.
            energy = Orthogonalize(basis, direction, again);
            Vectors<T>.Axpy(T.One, again, overlaps);
        }

        double distance = Math.Sqrt(energy);
        if (distance <= 16 * Exactness<T>.Tolerance)
        {
            return false;
        }

        T scale = Real<T>.From(1 / distance);
        Vectors<T>.Scale(scale, direction);
        _inverse[Count].Clear();
        RowProducts<T>.AddTransposed(Inverse, -scale, overlaps, _inverse[Count]);
        _inverse[Count, Count] = scale;
        Coordinates[Count] = Vectors<T>.Dot(direction, Residual);
        Move(-Coordinates[Count], direction);
        _columns[Count++] = column;
        return true;
    }

    /// <summary>Drops the newest atoms. Valid only while nothing has been removed.</summary>
    public void Truncate(int count)
    {
        while (Count > count)
        {
            Count--;
            Move(Coordinates[Count], _basis[Count]);
        }
    }

    /// <summary>Removes the atom at a position; the last one takes its place.</summary>
    [MethodImpl(Jit.Hot)]
    public void Remove(int position)
    {
        // One reflection turns the basis so that its last direction is the one that this atom alone contributes.
        int last = Count - 1;
        Span<T> u = _lists[2][..Count];
        Inverse.CopyColumn(position, u);
        double norm = Math.Sqrt(Vectors<T>.Energy(u));
        u[last] += T.CopySign(Real<T>.From(norm), u[last]);
        Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(norm * Math.Abs(Real<T>.ToDouble(u[last])))), u);
        Reflect(_basis.RowRange(0, Count), u, _vectors[2]);
        Reflect(Inverse, u, _lists[3]);
        Vectors<T>.Axpy(-Vectors<T>.Dot(u, Coordinates), u, Coordinates);
        for (int row = 0; row < last; row++)
        {
            _inverse[row, position] = _inverse[row, last];
            _inverse[row, last] = T.Zero;
        }

        _columns[position] = _columns[last];
        Truncate(last);
    }

    /// <summary>The least-squares weight of each atom.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> Weights()
    {
        Span<T> weights = _lists[4];
        weights.Clear();
        RowProducts<T>.AddTransposed(Inverse, T.One, Coordinates, weights);
        return weights[..Count];
    }

    /// <summary>For each atom, how much the squared residual would rise without it.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> Losses()
    {
        Span<T> weights = Weights(), losses = _lists[3][..Inverse.Columns];
        losses.Clear();
        for (int row = 0; row < Count; row++)
        {
            Ranking<T>.AddSquares(Inverse[row], losses);
        }

        for (int i = 0; i < Count; i++)
        {
            losses[i] = weights[i] * weights[i] / losses[i];
        }

        return losses[..Count];
    }

    /// <summary>The weights after one step of iterative refinement, and their true residual y − Sx.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> Refine(out Span<T> residual)
    {
        Span<T> weights = Weights(), coordinates = _lists[2];
        residual = _vectors[2];
        Target.CopyTo(residual);
        Atoms.Subtract(Columns, weights, residual, Scratch);
        RowProducts<T>.Multiply(_basis.RowRange(0, Count), residual, coordinates);
        RowProducts<T>.AddTransposed(Inverse, T.One, coordinates, _lists[4]);
        Target.CopyTo(residual);
        Atoms.Subtract(Columns, weights, residual, Scratch);
        return weights;
    }

    /// <summary>Whether an atom outside the set lies in its span. Such an atom is orthogonal to what the span leaves of a random vector.</summary>
    [MethodImpl(Jit.Hot)]
    public bool SpansAnotherAtom()
    {
        Matrix<T> basis = _basis.RowRange(0, Count);
        Span<T> vector = _vectors[2], overlaps = _lists[2], correlations = _correlations.Span;
        double near = Math.Sqrt(Real<T>.Epsilon);
        vector.Clear();
        Atoms.Probe.CopyTo(vector);
        Orthogonalize(basis, vector, overlaps);
        Atoms.Correlate(vector, correlations, Scratch);
        for (int column = 0; column < correlations.Length; column++)
        {
            if (Math.Abs(Real<T>.ToDouble(correlations[column])) < 4 * near && Atoms.Scales[column] > 0 && !Columns.Contains(column))
            {
                Atoms.CopyAtom(column, vector, Scratch);
                if (Orthogonalize(basis, vector, overlaps) < near * near)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Writes the signal that these weights stand for.</summary>
    [MethodImpl(Jit.Hot)]
    public void Scatter(ReadOnlySpan<T> weights, Span<T> s)
    {
        s.Clear();
        for (int i = 0; i < Count; i++)
        {
            s[_columns[i]] = weights[i] * Real<T>.From(Atoms.Scales[_columns[i]]);
        }
    }

    private Matrix<T> Inverse
    {
        [MethodImpl(Jit.Inline)]
        get => _inverse.Block(0, Count, 0, Buffer<T>.PadToLine(Count));
    }

    [MethodImpl(Jit.Hot)]
    private static double Orthogonalize(in Matrix<T> basis, Span<T> vector, Span<T> overlaps)
    {
        RowProducts<T>.Multiply(basis, vector, overlaps);
        RowProducts<T>.AddTransposed(basis, -T.One, overlaps, vector);
        return Vectors<T>.Energy(vector);
    }

    /// <summary>rows = (I − uuᵀ)·rows.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Reflect(in Matrix<T> rows, ReadOnlySpan<T> u, Span<T> scratch)
    {
        Span<T> combination = scratch[..rows.Columns];
        combination.Clear();
        RowProducts<T>.AddTransposed(rows, T.One, u, combination);
        for (int row = 0; row < rows.Rows; row++)
        {
            Vectors<T>.Axpy(-u[row], combination, rows[row]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Move(T amount, ReadOnlySpan<T> direction)
    {
        Vectors<T>.Axpy(amount, direction, Residual);
        Energy = Vectors<T>.Energy(Residual);
    }
}
