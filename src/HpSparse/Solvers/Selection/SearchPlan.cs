using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>What a <see cref="LocalSearch{T}"/> works on, and how far it can afford to go.</summary>
/// <param name="Atoms">Atoms of exactly unit length.</param>
/// <param name="Capacity">The largest support.</param>
/// <param name="Rank">The rank of A.</param>
internal sealed record SearchPlan<T>(Atoms<T> Atoms, int Capacity, int Rank)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>One proposer's path may read this many entries of a stored matrix: about a second's work.</summary>
    private const long DenseBudget = 1L << 31;

    /// <summary>Without stored atoms a path reads only its own factors, whose size is bounded by this many entries.</summary>
    private const long FactorEntries = 1 << 20;

    /// <summary>A search that is cut to fewer columns than this by its budget finds nothing that the loop does not.</summary>
    private const int LeastCapacity = 16;

    /// <summary>Up to this many columns, it is worth a product each to learn their lengths.</summary>
    private const int MeasuredColumns = 1 << 14;

    /// <summary>The atoms of Q, which resemble one another less than those of A; null where that makes no difference.</summary>
    public Atoms<T>? Whitened { get; init; }

    /// <summary>Null if no search is affordable.</summary>
    /// <param name="a">The operator.</param>
    /// <param name="design">Its atoms.</param>
    /// <param name="isNeeded">
    /// Whether the loop is likely to need the search. If not, it is planned only where its atoms are at hand.
    /// </param>
    public static SearchPlan<T>? For(Prepared<T> a, Design<T> design, Func<bool> isNeeded)
    {
        // A fit must leave a tenth of the measurements over to be judged by.
        int wanted = (int)Math.Min(design.Rank, design.Rows * 9L / 10);
        long affordable = a.IsDense || design.Plain is DenseAtoms<T>
            ? DenseBudget / ((long)design.Plain.Rows * design.Columns)
            : FactorEntries / ((long)design.Rows + design.Columns);
        if (wanted == 0 || affordable < Math.Min(wanted, LeastCapacity))
        {
            return null;
        }

        int capacity = (int)Math.Min(wanted, affordable);
        if (design.Plain is DenseAtoms<T> || a.Operator.ColumnNorms() is not null)
        {
            return new(design.Plain, capacity, design.Rank);
        }

        return design.Columns <= MeasuredColumns && isNeeded()
            ? new(new OperatorAtoms<T>(a.Operator, null, Probes<T>.ExactColumnNorms(a.Operator)), capacity, design.Rank)
            : null;
    }
}
