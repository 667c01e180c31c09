using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers;

/// <summary>Keeps every atom's correlation with the residual of an <see cref="ActiveSet{T}"/>, to choose the next one.</summary>
/// <param name="set">The atoms taken so far.</param>
/// <param name="orthogonal">
/// Whether to choose the atom that lowers the residual most (orthogonal least squares), rather than the most correlated
/// one (matching pursuit). They differ where atoms resemble one another.
/// </param>
/// <param name="gram">The atoms' Gram matrix, or none. With it a step reads one row for each atom taken instead of all of A, but cannot remove.</param>
internal sealed class Pursuit<T>(ActiveSet<T> set, bool orthogonal, Matrix<T> gram = default)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _vectors = new Matrix<T>(3, set.Atoms.Columns).Padded;

    /// <summary>Row k holds every atom's coordinate along direction k; without a Gram matrix only the newest is kept.</summary>
    private readonly Matrix<T> _coordinates = new Matrix<T>(gram.Rows > 0 ? set.Capacity : 1, set.Atoms.Columns).Padded;

    public ActiveSet<T> Set { get; } = set;

    private Span<T> Correlations => _vectors[0];

    /// <summary>The squared length of what the set leaves of each atom; for matching pursuit just 1 for free and 0 for taken.</summary>
    private Span<T> Room => _vectors[1];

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
        int column = Selection<T>.Best(Correlations, Room, Real<T>.From(1024 * Real<T>.Epsilon), _vectors[2]);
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
            int newest = Set.Count - 1;
            Span<T> direction = Set.Direction(newest, out T coordinate);
            Follow(gram.Rows > 0 ? FromGram(column, newest) : FromAtoms(direction), coordinate, -1);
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
        Span<T> direction = Set.Direction(Set.Count, out T coordinate);
        Follow(FromAtoms(direction), coordinate, 1);
    }

    [MethodImpl(Jit.Hot)]
    private void Follow(ReadOnlySpan<T> coordinates, T coordinate, double sign)
    {
        Vectors<T>.Axpy(Real<T>.From(sign) * coordinate, coordinates, Correlations);
        if (orthogonal)
        {
            Selection<T>.AddSquares(coordinates, Room, sign);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Span<T> FromAtoms(ReadOnlySpan<T> direction)
    {
        Set.Atoms.Correlate(direction, _coordinates[0], Set.Scratch);
        return _coordinates[0];
    }

    [MethodImpl(Jit.Hot)]
    private Span<T> FromGram(int column, int newest)
    {
        Span<T> coordinates = _coordinates[newest];
        gram[column].CopyTo(coordinates);
        RowProducts<T>.AddTransposed(_coordinates.RowRange(0, newest), -T.One, Set.Overlaps, coordinates);
        Vectors<T>.Scale(Real<T>.From(1 / Set.Distance), coordinates);
        return coordinates;
    }
}
