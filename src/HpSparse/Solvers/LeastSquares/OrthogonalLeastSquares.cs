using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Orthogonal least squares: an <see cref="ActiveSet{T}"/>, and what it takes to know beforehand how adding or exchanging any
/// atom would change the residual. Where atoms resemble one another, the best is often not the most correlated one.
/// </summary>
internal sealed class OrthogonalLeastSquares<T>(Atoms<T> atoms, int capacity, Atoms<T>? others)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _vectors = new Matrix<T>(5, atoms.Columns).Padded;

    /// <summary>S⁺A, as in the simplex method: column j holds the weights with which the set best imitates atom j.</summary>
    private readonly Matrix<T> _tableau = new Matrix<T>(capacity, atoms.Columns, zeroed: false).Padded;

    /// <summary>An atom with less room than this lies in the span, as far as the running sums can tell.</summary>
    public static T NoRoom => Real<T>.From(1024 * Real<T>.Epsilon);

    public ActiveSet<T> Set { get; } = new(atoms, capacity, others);

    /// <summary>Each atom's inner product with the residual.</summary>
    public Span<T> Correlations => _vectors[0];

    /// <summary>The squared length of what the set leaves of each atom.</summary>
    public Span<T> Room => _vectors[1];

    /// <summary>A vector that is the caller's until the next call.</summary>
    public Span<T> Spare => _vectors[2];

    public Matrix<T> Tableau => _tableau.RowRange(0, Set.Count);

    /// <summary>Empties the set. After the set has been changed directly, this must come first.</summary>
    public void Clear()
    {
        Set.Clear();
        _vectors.Clear();
        Room[..atoms.Columns].Fill(T.One);
        Refresh();
    }

    /// <summary>Computes the correlations afresh. Those that were only updated keep the rounding of an earlier, larger residual.</summary>
    public void Refresh() => Set.Atoms.Correlate(Set.Residual, Correlations, Set.Scratch);

    /// <summary>Adds an atom. One that the set spans already is not offered again.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryAdd(int column)
    {
        bool added = Set.TryAdd(column);
        if (added)
        {
            Set.Atoms.Correlate(Set.NewestDirection(out T coordinate, out Span<T> mixture), Spare, Set.Scratch);
            Vectors<T>.Axpy(-coordinate, Spare, Correlations);
            Ranking<T>.AddSquares(Spare, Room, -1);
            _tableau[Set.Count - 1].Clear();
            for (int i = 0; i < Set.Count; i++)
            {
                Vectors<T>.Axpy(mixture[i], Spare, _tableau[i]);
            }
        }

        Room[column] = T.Zero;
        return added;
    }

    /// <summary>Adds the atom that lowers the residual most. False if none would, or the set is full.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryAddBest()
    {
        int column = Set.Count < Set.Capacity ? Ranking<T>.Best(Correlations, Room, NoRoom, Spare) : -1;
        return column >= 0 && TryAdd(column);
    }

    /// <summary>Removes the atom at a position; the last one takes its place. It needs no pass over A.</summary>
    [MethodImpl(Jit.Hot)]
    public void Remove(int position)
    {
        T weight = Set.Weights()[position];
        Span<T> covariances = Set.Covariances(position);
        T variance = covariances[position];
        Release(position, weight, variance, Correlations, Room);
        _tableau[position].CopyTo(Spare);
        for (int i = 0; i < Set.Count; i++)
        {
            Vectors<T>.Axpy(-covariances[i] / variance, Spare, _tableau[i]);
        }

        _tableau[Set.Count - 1].CopyTo(_tableau[position]);
        Set.Remove(position);
    }

    /// <summary>The best atom to put in the place of another, and how the squared residual would change; −1 if there is none.</summary>
    /// <param name="position">The atom to take out.</param>
    /// <param name="weight">Its weight.</param>
    /// <param name="variance">Its entry of <see cref="ActiveSet{T}.Variances"/>.</param>
    [MethodImpl(Jit.Hot)]
    public (int Column, double Change) BestSubstitute(int position, T weight, T variance)
    {
        Span<T> correlations = _vectors[3], room = _vectors[4];
        Correlations.CopyTo(correlations);
        Room.CopyTo(room);
        Release(position, weight, variance, correlations, room);
        room[Set.Columns[position]] = T.Zero;
        int column = Ranking<T>.Best(correlations, room, NoRoom, Spare);
        return (column, column < 0 ? double.PositiveInfinity : Real<T>.ToDouble((weight * weight / variance) - Spare[column]));
    }

    /// <summary>Gives back to the residual the direction that one atom alone contributes.</summary>
    [MethodImpl(Jit.Hot)]
    private void Release(int position, T weight, T variance, Span<T> correlations, Span<T> room)
    {
        Vectors<T>.Axpy(weight / variance, _tableau[position], correlations);
        Ranking<T>.AddSquares(_tableau[position], room, 1 / Real<T>.ToDouble(variance));
    }
}
