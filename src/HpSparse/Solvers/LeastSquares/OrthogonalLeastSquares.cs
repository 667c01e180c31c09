using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Orthogonal least squares: keeps what it takes to choose the atom that lowers the residual of an <see cref="ActiveSet{T}"/>
/// most. Where atoms resemble one another, that is often not the most correlated one.
/// </summary>
internal sealed class OrthogonalLeastSquares<T>(ActiveSet<T> set)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _vectors = new Matrix<T>(3, set.Atoms.Columns).Padded;

    public ActiveSet<T> Set { get; } = set;

    private Span<T> Correlations => _vectors[0];

    /// <summary>The squared length of what the set leaves of each atom.</summary>
    private Span<T> Room => _vectors[1];

    private Span<T> Spare => _vectors[2];

    /// <summary>Starts from the set as it stands, taking every atom outside it to be wholly new.</summary>
    [MethodImpl(Jit.Hot)]
    public void Start()
    {
        Room.Fill(T.One);
        foreach (int column in Set.Columns)
        {
            Room[column] = T.Zero;
        }

        Set.Atoms.Correlate(Set.Residual, Correlations, Set.Scratch);
    }

    /// <summary>The best atom and how much it is expected to lower the squared residual; −1 if none would.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Column, double Gain) Best()
    {
        int column = Ranking<T>.Best(Correlations, Room, Real<T>.From(1024 * Real<T>.Epsilon), Spare);
        return (column, column < 0 ? 0 : Real<T>.ToDouble(Spare[column]));
    }

    /// <summary>Adds an atom. One that the set spans already is not offered again.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryAdd(int column)
    {
        bool added = Set.TryAdd(column);
        if (added)
        {
            Follow(Set.Count - 1, -1);
        }

        Room[column] = T.Zero;
        return added;
    }

    /// <summary>Adds the best atom. False if there is none or the set is full.</summary>
    public bool Grow()
    {
        while (Set.Count < Set.Capacity && Best() is { Column: >= 0 } best)
        {
            if (TryAdd(best.Column))
            {
                return true;
            }
        }

        return false;
    }

    public void Remove(int position)
    {
        Set.Remove(position);
        Follow(Set.Count, 1);
    }

    /// <summary>Accounts for a direction that has left the residual (−1) or returned to it (1).</summary>
    [MethodImpl(Jit.Hot)]
    private void Follow(int index, double sign)
    {
        Set.Atoms.Correlate(Set.Direction(index, out T coordinate), Spare, Set.Scratch);
        Vectors<T>.Axpy(Real<T>.From(sign) * coordinate, Spare, Correlations);
        Ranking<T>.AddSquares(Spare, Room, sign);
    }
}
