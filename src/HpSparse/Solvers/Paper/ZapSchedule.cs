using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Paper;

/// <summary>
/// ZAP's α, κ and ε: the caller's, or else the data's. Under a constant κ small entries hop across zero for ever. So by
/// default, whenever a stage of a few steps has failed to make the estimate sparser, the stride κα halves and the reach 1/α
/// narrows: the attraction starts out much like that of the l1 norm and ends close to that of l0.
/// </summary>
internal struct ZapSchedule<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StageSteps = 8;

    // In units of a typical entry. A reach that ends narrower would let noise escape the attraction.
    private const double FirstStride = 0.25;
    private const double FirstReach = 2.4;
    private const double LastReach = 0.25;

    /// <summary>Near the recovery limit the support sorts itself out slowly, and only at strides in this range.</summary>
    private const double LeastSortingStride = 0.05, MostSortingStride = 0.2;

    /// <summary>While the count is above this share of the rank, a stage at such a stride lasts up to <see cref="SortingSteps"/>.</summary>
    private const double Crowded = 0.35;
    private const int SortingSteps = 12 * StageSteps;

    /// <summary>A stage that leaves this share of the count has stalled, and the reach then narrows by the second factor.</summary>
    private const double Stalled = 0.999, Narrowing = 1.5;

    private readonly double _entry;
    private readonly int _rank;
    private readonly bool _shrinks;
    private readonly double _lastAlpha;
    private double _alpha;
    private double _stride;
    private double _stageCount;
    private int _stageSteps;

    /// <param name="options">The caller's values.</param>
    /// <param name="units">Converts them.</param>
    /// <param name="rank">The rank of A.</param>
    /// <param name="shortestEnergy">‖A⁺y‖².</param>
    public ZapSchedule(ZapOptions options, Recovery<T> units, int rank, double shortestEnergy)
    {
        // The row space holds about rank/N of a signal's energy, and a signal that can be recovered has under rank entries.
        Scale = Math.Sqrt(shortestEnergy * units.Estimate.Length / Math.Max(1, rank));
        _entry = Scale / Math.Sqrt(Math.Max(1, rank));
        _rank = rank;
        _shrinks = options.Kappa is null;
        _alpha = options.Alpha is { } alpha ? units.FromSignalUnits(alpha, -1) : 1 / (FirstReach * _entry);
        _lastAlpha = options.Alpha is null ? 1 / (LastReach * _entry) : _alpha;
        _stride = options.Kappa is { } kappa ? units.FromSignalUnits(kappa, 2) * _alpha : FirstStride * _entry;
        _stageCount = double.PositiveInfinity;
        Tolerance = options.Tolerance is { } tolerance ? units.FromSignalUnits(tolerance) : 1e-5 * Scale;
        HasNothingToDo = Scale == 0 || (_shrinks && rank == units.Estimate.Length);
    }

    /// <summary>An estimate of ‖s‖.</summary>
    public double Scale { get; }

    public double Tolerance { get; }

    /// <summary>Whether A⁺y is zero, or the only least-squares answer.</summary>
    public bool HasNothingToDo { get; }

    public readonly Pull<T> Pull => Pull<T>.WithStride(_alpha, _stride);

    /// <summary>
    /// Joins the schedule further on, for a warm start that is sparse already: what is left to find is then only as large as
    /// what the start missed. A dense start gets no such credit, since it may satisfy As = y and still be wrong.
    /// </summary>
    /// <param name="start">The start, after its projection.</param>
    /// <param name="missedShare">‖A⁺(y − A·start)‖²/‖A⁺y‖².</param>
    /// <param name="recursions">Counts the start's entries.</param>
    public void Resume(Span<T> start, double missedShare, Recursions<T> recursions)
    {
        if (_shrinks && missedShare < 1 && Real<T>.ToDouble(recursions.Attract(start, Pull<T>.WithStride(_lastAlpha, 0))) < _rank / 2.0)
        {
            double left = Math.Sqrt(missedShare);
            _stride = _stride * left;
            _alpha = Math.Min(_alpha / left, _lastAlpha);
        }
    }

    /// <summary>Takes note of one step, and of the smooth count of non-zero entries before it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double count)
    {
        bool isSorting = count > Crowded * _rank && _stride > LeastSortingStride * _entry && _stride < MostSortingStride * _entry;
        if (!_shrinks || ++_stageSteps < (isSorting ? SortingSteps : StageSteps))
        {
            return;
        }

        bool stalled = count > Stalled * _stageCount;
        _stageCount = count;
        _stageSteps = 0;
        if (!stalled)
        {
            return;
        }

        _stride = Math.Max(_stride / 2, Real<T>.Epsilon * Real<T>.Epsilon * Scale);
        if (_alpha < _lastAlpha)
        {
            // Counts under different values of α cannot be compared.
            _alpha = Math.Min(Narrowing * _alpha, _lastAlpha);
            _stageCount = double.PositiveInfinity;
        }
    }
}
