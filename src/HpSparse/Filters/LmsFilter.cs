using HpSparse.Filters.Tuning;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>The l0-LMS filter: w += μ·e·x + κ·g(w).</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class LmsFilter<T> : AdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double? _mu;

    /// <summary>Creates a filter whose weights are zero.</summary>
    /// <param name="length">The number of taps.</param>
    /// <param name="options">The settings; by default all follow the data.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length or an option is out of range.</exception>
    public LmsFilter(int length, LmsFilterOptions? options = null)
        : base(length, options ??= new()) => _mu = options.Mu;

    [MethodImpl(Jit.Hot)]
    private protected override double StepSize(double energy, StepControl<T> control) =>
        _mu ?? (energy > 0 ? control.Mu / control.Divisor(control.PeakEnergy) : 0);
}
