using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>When a fit may be called <see cref="SolveStatus.Exact"/>.</summary>
/// <param name="Rank">The rank of A, as far as it is clear of rounding.</param>
/// <param name="Columns">N.</param>
/// <param name="RowScales">What makes the rows equally long; null if they nearly are.</param>
internal readonly record struct Exactness<T>(int Rank, int Columns, T[]? RowScales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A relative residual at rounding level: 3·10⁻¹³ in double and 3·10⁻⁶ in float.</summary>
    public static double Tolerance { get; } = RowBasis.Dependent<T>();

    /// <summary>Any y can be fitted with as many columns as the rank, so a fit proves something only on clearly fewer.</summary>
    public int MaxSupport => (int)(0.85 * Rank);

    public static Exactness<T> Of(SensingOperator<T> a, int rank)
    {
        double[] norms = a.HasOrthonormalRows ? [1] : a is DenseMatrix<T> ? Matrices.RowNorms(a.ToMatrix()) : Probes<T>.RowNorms(a);
        bool even = norms.All(norm => norm == 0) || norms.Max() <= 16 * norms.Where(norm => norm > 0).Min();
        return new(rank, a.Columns, even ? null : Array.ConvertAll(Atoms<T>.Reciprocals(norms, 0), Real<T>.From));
    }

    /// <summary>The squared residual that counts as none.</summary>
    public static double Floor(double targetEnergy) => Tolerance * Tolerance * targetEnergy;

    /// <summary>A column whose loss would raise the squared residual by less than this only fits rounding.</summary>
    public double Idle(double targetEnergy) => Math.Min(1, 36.0 / Math.Max(1, Rank)) * Floor(targetEnergy);

    /// <summary>
    /// Greedy choice among N columns shrinks any residual by about 2·ln N parts in (rank − k) at each step, which can reach
    /// float's rounding by luck. So even the least useful column must explain twenty times what luck would.
    /// </summary>
    public bool Holds(int support, double residualEnergy, double targetEnergy, double smallestLoss) =>
        support <= MaxSupport
        && residualEnergy <= Floor(targetEnergy)
        && smallestLoss >= 40 * Math.Log(Columns) * residualEnergy / (Rank - support)
        && IsBeyondChance(support, residualEnergy / targetEnergy);

    /// <summary>Whether the short rows are fitted to rounding too. In the plain residual a few long ones would drown them.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HoldsOnShortRows(ReadOnlySpan<T> y, ReadOnlySpan<T> residual)
    {
        double target = 0, left = 0;
        for (int row = 0; row < RowScales?.Length; row++)
        {
            target += Math.Pow(Real<T>.ToDouble(y[row] * RowScales[row]), 2);
            left += Math.Pow(Real<T>.ToDouble(residual[row] * RowScales[row]), 2);
        }

        return left <= Floor(target);
    }

    /// <summary>Prunes the atoms that fit only rounding from a set that has reached the floor, and judges what is left.</summary>
    /// <returns>Null if the fit is not exact. Only <see cref="SolveStatus.Converged"/> if another support of its size would fit as well.</returns>
    public SolveStatus? Prune(ActiveSet<T> set)
    {
        if (set.Energy > Floor(set.TargetEnergy))
        {
            return null;
        }

        (int position, double loss) = Weakest(set);
        while (loss < Idle(set.TargetEnergy))
        {
            set.Remove(position);
            (position, loss) = Weakest(set);
        }

        set.Refine(out Span<T> residual);
        if (!Holds(set.Count, Vectors<T>.Energy(residual), set.TargetEnergy, loss))
        {
            return null;
        }

        return set.SpansAnotherAtom() ? SolveStatus.Converged : SolveStatus.Exact;
    }

    /// <summary>The position of the atom that would be missed least, and the rise of the squared residual without it.</summary>
    [MethodImpl(Jit.Hot)]
    public static (int Position, double Loss) Weakest(ActiveSet<T> set)
    {
        Span<T> losses = set.Losses();
        (int Position, double Loss) weakest = (-1, double.PositiveInfinity);
        for (int i = 0; i < losses.Length; i++)
        {
            if (Real<T>.ToDouble(losses[i]) < weakest.Loss)
            {
                weakest = (i, Real<T>.ToDouble(losses[i]));
            }
        }

        return weakest;
    }

    /// <summary>
    /// A wrong support leaves a relative residual of δ with a chance of about δ to the power rank − k, and there are C(N, k)
    /// of them. With only a row or two to spare, one of them fits to float's rounding.
    /// </summary>
    private bool IsBeyondChance(int support, double relativeEnergy)
    {
        double residual = Math.Max(Math.Sqrt(relativeEnergy), Real<T>.Epsilon);
        return DescriptionLength.LogSupports(Columns, Math.Max(1, support)) + ((Rank - support) * Math.Log(residual)) < Math.Log(1e-4);
    }
}
