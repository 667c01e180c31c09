using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Omp;

/// <summary>
/// Finds the atom most correlated with the residual of an <see cref="ActiveSet{T}"/>. From an anchor, where the correlations
/// were computed in full, it follows them with one row of the Gram matrix for each atom taken: c = c₀ − (AᵀS)(x − x₀).
/// They only choose and never enter the fit, so they are kept in float, which halves the memory that a step reads.
/// </summary>
/// <param name="set">The atoms taken so far.</param>
/// <param name="gram">The atoms' Gram matrix. If it is empty, every step is an anchor.</param>
/// <param name="parts">2 if atoms are chosen and taken in pairs, the parts of complex ones.</param>
internal sealed class Matcher<T>(ActiveSet<T> set, Matrix<float> gram, int parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Once the weights have moved this many times further than the residual is long, float's rounding starts to show.</summary>
    private const double Reach = 1e3;

    private readonly Buffer<T> _exact = new(set.Atoms.Columns);
    private readonly Buffer<float> _anchor = new(set.Atoms.Columns);
    private readonly Buffer<float> _correlations = new(set.Atoms.Columns);
    private readonly Buffer<T> _anchorWeights = new(set.Capacity);
    private readonly Buffer<float> _moves = new(set.Capacity);
    private readonly int[] _tried = new int[set.Atoms.Columns];
    private readonly Buffer<T> _scales = new(set.Atoms.Columns, zeroed: false);
    private int _triedCount;
    private double _unit;

    public ActiveSet<T> Set { get; } = set;

    /// <summary>
    /// Whether a product of the operator held a NaN, which would otherwise pass for a residual with nothing left in it.
    /// </summary>
    public bool HasFailed => Set.HasMetNaN || !Vectors<float>.IsFinite(_anchor.Span);

    /// <summary>Weights make the Gram matrix another, and the atoms unequal in length.</summary>
    private bool IsWeighted => Set.Atoms is WeightedAtoms<T>;

    /// <summary>Starts on an empty set.</summary>
    /// <param name="correlations">Aᵀy, if the caller has it.</param>
    public void Start(ReadOnlySpan<T> correlations = default)
    {
        _triedCount = 0;
        _unit = 0;
        if (Set.Atoms is WeightedAtoms<T> weighted)
        {
            weighted.CopyReciprocalLengths(_scales.Span, _exact.Span, Set.Scratch);
        }
        else if (!correlations.IsEmpty)
        {
            correlations.CopyTo(_exact.Span);
            Anchor();
        }
    }

    /// <summary>The first of the most correlated atoms that has not been tried; −1 if none is correlated at all.</summary>
    [MethodImpl(Jit.Hot)]
    public int Best()
    {
        if (!TryFollow())
        {
            Set.Atoms.Correlate(Set.Residual, _exact.Span, Set.Scratch);
            if (IsWeighted)
            {
                Vectors<T>.Multiply(_exact.Span, _scales.Span, _exact.Span);
            }

            Anchor();
            _anchor.Padded.CopyTo(_correlations.Padded);
        }

        Span<float> correlations = _correlations.Padded;
        foreach (int column in _tried.AsSpan(0, _triedCount))
        {
            correlations[column] = 0;
        }

        if (parts == 2)
        {
            ComplexPairs<float>.ToMagnitudes(correlations);
        }

        return Ranking<float>.IndexOfLargest(correlations);
    }

    /// <summary>The size of an atom's correlation as <see cref="Best"/> last saw it, in arbitrary units.</summary>
    public float Strength(int column) => Math.Abs(_correlations.Span[column]);

    /// <summary>Adds an atom unless the set spans it already. Either way it is not offered again.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take(int column)
    {
        for (int atom = column - (column % parts), end = atom + parts; atom < end; atom++)
        {
            if (gram.Rows > 0)
            {
                // The one row that is not in the cache yet can arrive while the set is updated.
                Prefetcher<float>.FetchAll(gram[atom]);
            }

            _tried[_triedCount++] = atom;
            Set.TryAdd(atom);
        }
    }

    /// <summary>Takes the exact correlations as the anchor, in units of the residual's length.</summary>
    [MethodImpl(Jit.Hot)]
    private void Anchor()
    {
        _unit = 1 / Math.Sqrt(Set.Energy);
        Vectors<T>.Scale(Real<T>.From(_unit), _exact.Span);
        Scaling<T>.Convert(_exact.Span, _anchor.Span);
        _anchorWeights.Span.Clear();
        Set.Weights().CopyTo(_anchorWeights.Span);
    }

    [MethodImpl(Jit.Hot)]
    private bool TryFollow()
    {
        if (_unit == 0 || ((gram.Rows == 0 || IsWeighted) && Set.Count > 0))
        {
            return false;
        }

        Span<T> weights = Set.Weights(), anchorWeights = _anchorWeights.Span;
        Span<float> moves = _moves.Span;
        double moved = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double move = Real<T>.ToDouble(weights[i] - anchorWeights[i]);
            moves[i] = (float)(move * _unit);
            moved += move * move;
        }

        if (moved > Reach * Reach * Set.Energy)
        {
            return false;
        }

        _anchor.Padded.CopyTo(_correlations.Padded);
        RowProducts<float>.AddRows(gram, Set.Columns, -1, moves, _correlations.Padded);
        return true;
    }
}
