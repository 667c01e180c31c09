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
    private const double FirstStride = 0.5;
    private const double FirstReach = 2.8;
    private const double LastReach = 0.25;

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
        double entry = Scale / Math.Sqrt(Math.Max(1, rank));
        _shrinks = options.Kappa is null;
        _alpha = options.Alpha is { } alpha ? units.FromSignalUnits(alpha, -1) : 1 / (FirstReach * entry);
        _lastAlpha = options.Alpha is null ? 1 / (LastReach * entry) : _alpha;
        _stride = options.Kappa is { } kappa ? units.FromSignalUnits(kappa, 2) * _alpha : FirstStride * entry;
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
    /// <param name="rank">The rank of A.</param>
    /// <param name="recursions">Counts the start's entries.</param>
    public void Resume(Span<T> start, double missedShare, int rank, Recursions<T> recursions)
    {
        if (_shrinks && missedShare < 1 && Real<T>.ToDouble(recursions.Attract(start, Pull<T>.WithStride(_lastAlpha, 0))) < rank / 2.0)
        {
            double left = Math.Sqrt(missedShare);
            (_stride, _alpha) = (_stride * left, Math.Min(_alpha / left, _lastAlpha));
        }
    }

    /// <summary>Takes note of one step, and of the smooth count of non-zero entries before it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double count)
    {
        if (!_shrinks || ++_stageSteps < StageSteps)
        {
            return;
        }

        bool stalled = count > 0.999 * _stageCount;
        (_stageCount, _stageSteps) = (count, 0);
        if (!stalled)
        {
            return;
        }

        _stride = Math.Max(_stride / 2, Real<T>.Epsilon * Real<T>.Epsilon * Scale);
        if (_alpha < _lastAlpha)
        {
            // Counts under different values of α cannot be compared.
            (_alpha, _stageCount) = (Math.Min(1.5 * _alpha, _lastAlpha), double.PositiveInfinity);
        }
    }
}
