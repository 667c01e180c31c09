using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Least squares on a set of atoms S that changes one atom at a time. It grows the Cholesky factor of SᵀS = LLᵀ
/// incrementally, as L⁻¹ together with the orthonormal rows L⁻¹Sᵀ. These keep the residual explicit, so it stays accurate
/// down to rounding, where the Gram matrix alone would lose half the digits.
/// </summary>
/// <param name="atoms">The longest atoms that will be loaded.</param>
/// <param name="capacity">The most atoms in the set.</param>
/// <param name="others">Atoms that may be loaded too, and may be longer or need more scratch.</param>
internal sealed class ActiveSet<T>(Atoms<T> atoms, int capacity, Atoms<T>? others = null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _basis = new Matrix<T>(capacity, Math.Max(atoms.Rows, others?.Rows ?? 0), zeroed: false).Padded;
    private readonly InverseFactor<T> _inverse = new(capacity);
    private readonly Matrix<T> _vectors = new Matrix<T>(3, Math.Max(atoms.Rows, others?.Rows ?? 0)).Padded;
    private readonly Matrix<T> _lists = new Matrix<T>(6, capacity).Padded;
    private readonly Buffer<T> _scratch = new(Math.Max(atoms.ScratchLength, others?.ScratchLength ?? 0));

    /// <summary>The part of the squared residual that lies outside the atoms' coordinates.</summary>
    private double _outside;

    /// <summary>The relative size of rounding in a residual.</summary>
    public static double Rounding { get; } = RowBasis.Dependent<T>();

    public Atoms<T> Atoms { get; private set; } = atoms;

    public int Count => _inverse.Count;

    /// <summary>Whether an atom was refused since <see cref="Load"/> because the operator's product was not finite.</summary>
    public bool HasMetNaN { get; private set; }

    public int Capacity => _inverse.Capacity;

    /// <summary>‖y‖².</summary>
    public double TargetEnergy { get; private set; }

    /// <summary>The squared residual.</summary>
    public double Energy { get; private set; }

    /// <summary>The squared residual over ‖y‖².</summary>
    public double Misfit => Energy / TargetEnergy;

    public ReadOnlySpan<int> Columns => _inverse.Columns;

    public Span<T> Residual => _vectors[0];

    public Span<T> Scratch => _scratch.Span;

    private Span<T> Target => _vectors[1];

    /// <summary>y's coordinates in the basis.</summary>
    private Span<T> Coordinates => _lists[1];

    /// <summary>Empties the set, to fit y with <paramref name="atoms"/>.</summary>
    public void Load(Atoms<T> atoms, ReadOnlySpan<T> y)
    {
        Atoms = atoms;
        HasMetNaN = false;
        _vectors.Clear();
        _outside = atoms.Express(y, Target, Scratch);
        TargetEnergy = Vectors<T>.Energy(Target) + _outside;
        Clear();
    }

    /// <summary>Empties the set, to fit the same y again.</summary>
    public void Clear()
    {
        _inverse.Count = 0;
        Energy = TargetEnergy;
        Target.CopyTo(Residual);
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
        HasMetNaN |= !double.IsFinite(distance);
        if (!(distance > 16 * Rounding && double.IsFinite(distance)))
        {
            return false;
        }

        T scale = Real<T>.From(1 / distance);
        Vectors<T>.Scale(scale, direction);
        Coordinates[Count] = Vectors<T>.Dot(direction, Residual);
        Move(-Coordinates[Count], direction);
        _inverse.Append(column, overlaps, scale);
        return true;
    }

    /// <summary>Drops the newest atoms. Valid only while nothing has been removed.</summary>
    public void Truncate(int count)
    {
        while (Count > count)
        {
            _inverse.Count--;
            Move(Coordinates[Count], _basis[Count]);
        }
    }

    /// <summary>Removes the atom at a position; the last one takes its place.</summary>
    [MethodImpl(Jit.Hot)]
    public void Remove(int position)
    {
        // One reflection turns the basis so that its last direction is the one that this atom alone contributes.
        ReadOnlySpan<T> mirror = _inverse.Gather(position);
        Reflection<T>.Apply(mirror, _basis.RowRange(0, Count), _vectors[2]);
        Reflection<T>.Apply(mirror, Coordinates);
        _inverse.Remove(position);
        Move(Coordinates[Count], _basis[Count]);
    }

    /// <summary>The least-squares weight of each atom.</summary>
    public Span<T> Weights() => _inverse.ToWeights(Coordinates, _lists[4]);

    /// <summary>The diagonal of (SᵀS)⁻¹: the variance of each weight under noise of variance 1.</summary>
    public Span<T> Variances() => _inverse.Variances(_lists[5]);

    /// <summary>The position of the atom that would be missed least, and the rise of the misfit without it; −1 in an empty set.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Position, double Loss) Weakest()
    {
        Span<T> weights = Weights(), variances = Variances();
        (int Position, double Loss) weakest = (-1, double.PositiveInfinity);
        for (int i = 0; i < Count; i++)
        {
            double loss = Math.Pow(Real<T>.ToDouble(weights[i]), 2) / (Real<T>.ToDouble(variances[i]) * TargetEnergy);
            weakest = loss < weakest.Loss ? (i, loss) : weakest;
        }

        return weakest;
    }

    /// <summary>How many weights are above zero.</summary>
    [MethodImpl(Jit.Hot)]
    public int Positives()
    {
        int count = 0;
        foreach (T weight in Weights())
        {
            count += weight > T.Zero ? 1 : 0;
        }

        return count;
    }

    /// <summary>What the span leaves of a vector.</summary>
    public Span<T> Remainder(ReadOnlySpan<T> vector)
    {
        Span<T> remainder = _vectors[2];
        remainder.Clear();
        vector.CopyTo(remainder);
        Orthogonalize(_basis.RowRange(0, Count), remainder, _lists[2]);
        return remainder;
    }

    /// <summary>Writes the signal that the weights stand for.</summary>
    public void Scatter(Span<T> s) => Scatter(Weights(), s);

    /// <summary>Writes the signal after one step of iterative refinement, and describes its fit by the true residual.</summary>
    [MethodImpl(Jit.Hot)]
    public Fit Conclude(Span<T> s)
    {
        double weakestLoss = Weakest().Loss, variance = 0;
        int positives = Positives();
        Span<T> variances = Variances(), weights = Weights();
        for (int i = 0; i < Count; i++)
        {
            variance += Real<T>.ToDouble(variances[i]) * Math.Pow(Real<T>.ToDouble(Atoms.Scales[Columns[i]]), 2);
        }

        RowProducts<T>.Multiply(_basis.RowRange(0, Count), TrueResidual(weights), _lists[2]);
        Vectors<T>.Axpy(T.One, _inverse.ToWeights(_lists[2], _lists[3]), weights);
        double misfit = (Vectors<T>.Energy(TrueResidual(weights)) + _outside) / TargetEnergy;
        Scatter(weights, s);
        return new Fit(Count, positives, misfit, weakestLoss, variance * TargetEnergy / Math.Pow(Scaling<T>.Norm(s), 2));
    }

    [MethodImpl(Jit.Hot)]
    private void Scatter(ReadOnlySpan<T> weights, Span<T> s)
    {
        s.Clear();
        for (int i = 0; i < Count; i++)
        {
            s[Columns[i]] = weights[i] * Atoms.Scales[Columns[i]];
        }
    }

    private Span<T> TrueResidual(ReadOnlySpan<T> weights)
    {
        Target.CopyTo(_vectors[2]);
        Atoms.Subtract(Columns, weights, _vectors[2], Scratch);
        return _vectors[2];
    }

    [MethodImpl(Jit.Hot)]
    private static double Orthogonalize(in Matrix<T> basis, Span<T> vector, Span<T> overlaps)
    {
        RowProducts<T>.Multiply(basis, vector, overlaps);
        RowProducts<T>.AddTransposed(basis, -T.One, overlaps, vector);
        return Vectors<T>.Energy(vector);
    }

    [MethodImpl(Jit.Hot)]
    private void Move(T amount, ReadOnlySpan<T> direction)
    {
        Vectors<T>.Axpy(amount, direction, Residual);
        Energy = Vectors<T>.Energy(Residual) + _outside;
    }
}
