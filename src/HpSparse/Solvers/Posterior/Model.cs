using System.Diagnostics.CodeAnalysis;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// y = As + noise, where s is a Gaussian slab on a support plus a faint Gaussian background on every entry. With no background
/// that is sparse regression, and with an empty support it is ridge regression. Variances are in units of the noise's, on grids that
/// are even in their logarithm. This class holds what depends on A and its weights alone.
/// </summary>
internal sealed class Model
{
    /// <summary>
    /// The widest slab. Beyond it, rounding in a Gram matrix would pass for room between columns. So y is taken to have noise of at
    /// least 1/WidestSlab of its energy.
    /// </summary>
    public const double WidestSlab = 1e13;

    /// <summary>The slab is at least this many times the background, or the two would be one.</summary>
    public const double Contrast = 10;

    /// <summary>The logarithm of no chance at all, to which others can still be added.</summary>
    public const double Impossible = -1e300;

    private double[] _sorted;

    /// <param name="power">The squared singular value behind each row; ones where they are not known.</param>
    /// <param name="measurements">M: those rows, and any that no column reaches.</param>
    /// <param name="groups">The columns that join and leave a support together.</param>
    /// <param name="signals">How many signals share the support.</param>
    /// <param name="capacity">The largest support.</param>
    public Model(double[] power, int measurements, Grouping groups, int signals, int capacity)
    {
        Groups = groups;
        Signals = signals;
        Capacity = capacity;
        Backgrounds = [0, .. Grid(from: 0.01, perDecade: 2).TakeWhile(background => Contrast * background <= WidestSlab)];
        Allocate(power.Length);
        SetPower(power, measurements);
    }

    public static double[] Slabs { get; } = [.. Grid(from: 1, perDecade: 4).TakeWhile(slab => slab <= WidestSlab)];

    /// <summary>The length of a column, in coordinates where the background adds to the noise of each row by itself.</summary>
    public int Rows => Power.Length;

    public double[] Power { get; private set; }

    /// <summary>How many of the rows see anything of the signal.</summary>
    public int Rank { get; private set; }

    public int Measurements { get; private set; }

    public Grouping Groups { get; }

    public int Signals { get; }

    public int Capacity { get; }

    /// <summary>Whether each group is one column, or the two parts of a complex one, which no support makes less than orthogonal.</summary>
    public bool HasOrthogonalGroups { get; init; }

    public bool IsNonNegative { get; init; }

    /// <summary>The first is none.</summary>
    public double[] Backgrounds { get; }

    /// <summary>How many of the backgrounds the prior admits.</summary>
    public int Levels { get; private set; }

    /// <summary>Whether a support can hold every column.</summary>
    public bool HoldsAll => Capacity >= Groups.Entries;

    /// <summary>For each background, the inverse of each row's variance.</summary>
    public Matrix<double> Weights { get; private set; }

    /// <summary>For each background, the log determinant of the rows' covariance.</summary>
    public double[] LogVolumes { get; private set; }

    /// <summary>A copy for one thread. Only one that owns its powers may set them.</summary>
    public Model Copy(bool ownsPower)
    {
        var copy = (Model)MemberwiseClone();
        if (ownsPower)
        {
            copy.Allocate(Rows);
            Power.CopyTo(copy.Power);
            LogVolumes.CopyTo(copy.LogVolumes);
            Weights.CopyTo(copy.Weights);
        }

        return copy;
    }

    [MethodImpl(Jit.Hot)]
    public void SetPower(ReadOnlySpan<double> power, int measurements)
    {
        power.CopyTo(Power);
        (Rank, Levels) = (Rows - power.Count(0), 0);
        Measurements = Math.Max(Rank, measurements);
        double most = MostBackground();
        for (int level = 0; level < Backgrounds.Length; level++)
        {
            Span<double> weights = Weights[level];
            Levels += Backgrounds[level] <= most ? 1 : 0;
            LogVolumes[level] = 0;
            for (int row = 0; row < power.Length; row++)
            {
                weights[row] = 1 / (1 + (Backgrounds[level] * power[row]));
                LogVolumes[level] += Math.Log(1 + (Backgrounds[level] * power[row]));
            }
        }
    }

    /// <summary>Where the powers are not known, and the rows that are dropped hold zeros.</summary>
    public void SetRowsLeft(int measurements) => Rank = Measurements = measurements;

    /// <summary>No background weighs as much as the whole grid, whatever part of that is admitted.</summary>
    public double LogPriorOfBackground(int level) => level == 0 ? 0 : -Math.Log(Backgrounds.Length - 1);

    /// <summary>
    /// The prior odds of one more group. A size k has the probability 1/(k + 1)², and the supports of a size share it equally. A sign
    /// that is known makes a value of that sign twice as likely.
    /// </summary>
    public double LogPriorOfJoining(int size)
    {
        double share = (size + 1.0) / (size + 2);
        return Math.Log((IsNonNegative ? 2 : 1) * share * share * (size + 1) / Math.Max(1, Groups.Count - size));
    }

    /// <summary>The prior odds of one support of a size against the empty one.</summary>
    public double LogPriorOfSupport(int size)
    {
        double sum = 0;
        for (int smaller = 0; smaller < size; smaller++)
        {
            sum += LogPriorOfJoining(smaller);
        }

        return sum;
    }

    private static IEnumerable<double> Grid(double from, int perDecade) =>
        Enumerable.InfiniteSequence(0, 1).Select(step => from * Math.Pow(10, (double)step / perDecade));

    /// <summary>
    /// A background that adds alike to every measurement cannot be told from noise, and is called so. And where A is tall and a
    /// support can span it, the background is no stronger than the noise, lest it stand in for entries that are plainly there.
    /// </summary>
    private double MostBackground()
    {
        Power.CopyTo(_sorted);
        _sorted.AsSpan().Sort();
        ReadOnlySpan<double> seen = _sorted.AsSpan(Rows - Math.Max(1, Rank));
        return Measurements == Rank && seen[^1] <= 2 * seen[0] ? 0
            : Measurements > Groups.Entries && Capacity >= Rank ? 1 / seen[Rank / 2]
            : double.PositiveInfinity;
    }

    [MemberNotNull(nameof(Power), nameof(LogVolumes), nameof(_sorted))]
    private void Allocate(int rows)
    {
        (Power, _sorted, LogVolumes) = (new double[rows], new double[rows], new double[Backgrounds.Length]);
        Weights = new Matrix<double>(Backgrounds.Length, rows).Padded;
    }
}
