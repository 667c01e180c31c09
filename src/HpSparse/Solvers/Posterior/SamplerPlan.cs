using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Posterior;

/// <summary>The model, where its columns come from, and how many of them a thread can afford to hold.</summary>
/// <param name="Model">The model.</param>
/// <param name="Atoms">The columns of Q if A = UΣQ is stored, and else those of A.</param>
/// <param name="Scales">What turns an atom's weight into an entry of s.</param>
/// <param name="Width">The most columns in a working set.</param>
/// <param name="IsSpectral">Whether the atoms are those of Q.</param>
internal sealed record SamplerPlan<T>(Model Model, Atoms<T> Atoms, T[] Scales, int Width, bool IsSpectral)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A flip takes time in proportion to the support and to the working set, and a walk as many flips again.</summary>
    private const int MostMembers = 256, MostColumns = 1024;

    /// <summary>A thread holds the working set in at most this many entries; fewer if it is seldom used.</summary>
    private const int MostEntries = 1 << 22, SeldomEntries = 500_000;

    /// <summary>Whether the support is held below what the measurements could bear.</summary>
    public bool IsCramped { get; private init; }

    /// <summary>For a spectral plan, the L from which a problem's weights make a new basis; null if that would cost too much.</summary>
    public SpectralWhitening<T>? Left { get; init; }

    /// <summary>Whether it can sample under these weights.</summary>
    public bool Takes(in RowWeights<T> weights) => weights.IsIdentity
        || ((Model.Signals == 1 || weights.IsShared) && (Left is not null || !IsSpectral));

    /// <summary>Null if the columns are too long to hold a few groups of them.</summary>
    /// <param name="design">That of one signal.</param>
    /// <param name="factors">Its factors.</param>
    /// <param name="signals">How many signals share the support.</param>
    /// <param name="mostMembers">A larger support is not wanted.</param>
    /// <param name="isSeldomUsed">Whether the loop nearly always answers by itself.</param>
    public static SamplerPlan<T>? For(Design<T> design, Factorization<T> factors, int signals, int mostMembers, bool isSeldomUsed)
    {
        Atoms<T>? spectral = factors.Projector.CreateAtoms();
        Atoms<T> atoms = spectral ?? design.Plain;
        int entries = isSeldomUsed ? SeldomEntries : MostEntries;
        int width = Math.Min(Math.Min(design.Columns, MostColumns), entries / Math.Max(1, atoms.Rows));
        int wanted = Math.Min(factors.Spectrum.Rank, design.Rows - 1);
        int capacity = Math.Min(Math.Min(wanted, Math.Min(mostMembers, MostMembers)), width == design.Columns ? width : width / 2);
        if (capacity < (design.Groups?.LargestSize ?? 1))
        {
            return null;
        }

        T[] power = spectral is null ? Atoms<T>.Ones(atoms.Rows) : [.. factors.Spectrum.Power];
        Grouping groups = design.Groups ?? Grouping.Singles(design.Columns);
        var model = new Model(Array.ConvertAll(power, Real<T>.ToDouble), design.Rows, groups, signals, capacity)
        {
            HasOrthogonalGroups = groups.LargestSize == (design.IsComplex ? 2 : 1),
            IsNonNegative = design.IsNonNegative,
        };
        ReadOnlySpan<T> scales = spectral is null || factors.Spectrum.ColumnScales.IsEmpty ? atoms.Scales : factors.Spectrum.ColumnScales;
        return new(model, atoms, scales.ToArray(), width, spectral is not null) { IsCramped = capacity < wanted };
    }
}
