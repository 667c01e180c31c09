using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers;

/// <summary>Keeps every atom's correlation with the residual of an <see cref="ActiveSet{T}"/>, to choose the next one.</summary>
/// <param name="set">The atoms taken so far.</param>
/// <param name="orthogonal">
/// Whether to choose the atom that lowers the residual most (orthogonal least squares), rather than the most correlated
/// one (matching pursuit). They differ where atoms resemble one another.
/// </param>
/// <param name="gram">For matching pursuit from an empty set, the atoms' Gram matrix: a step then reads one row for each atom taken, not all of A.</param>
internal sealed class Pursuit<T>(ActiveSet<T> set, bool orthogonal, Matrix<T> gram = default)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _vectors = new Matrix<T>(4, set.Atoms.Columns).Padded;

    public ActiveSet<T> Set { get; } = set;

    private Span<T> Correlations => _vectors[0];

    /// <summary>The squared length of what the set leaves of each atom; for matching pursuit just 1 for free and 0 for taken.</summary>
    private Span<T> Room => _vectors[1];

    /// <summary>With a Gram matrix, Aᵀy; without, every atom's coordinate along the latest direction.</summary>
    private Span<T> Spare => _vectors[3];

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
        Correlations.CopyTo(Spare);
    }

    /// <summary>The best atom and how much it is expected to lower the squared residual; −1 if none would.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Column, double Gain) Best()
    {
        int column = Selection<T>.Best(Correlations, Room, Real<T>.From(orthogonal ? 1024 * Real<T>.Epsilon : 0), _vectors[2]);
        return (column, column < 0 ? 0 : Real<T>.ToDouble(_vectors[2][column]));
    }

    /// <summary>What <see cref="Best"/> would expect of one atom.</summary>
    public double Gain(int column) => Real<T>.ToDouble(_vectors[2][column]);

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
        if (gram.Rows > 0)
        {
            // Aᵀ(y − Sx) = Aᵀy − (AᵀS)·x.
            Spare.CopyTo(Correlations);
            RowProducts<T>.AddRows(gram, Set.Columns, -T.One, Set.Weights(), Correlations);
            return;
        }

        Set.Atoms.Correlate(Set.Direction(index, out T coordinate), Spare, Set.Scratch);
        Vectors<T>.Axpy(Real<T>.From(sign) * coordinate, Spare, Correlations);
        if (orthogonal)
        {
            Selection<T>.AddSquares(Spare, Room, sign);
        }
    }
}
