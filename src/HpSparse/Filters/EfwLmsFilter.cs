using HpSparse.Filters.Tuning;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>
/// The l0-EFWLMS filter, which fits an exponentially forgetting window of the last Q samples:
/// w += μ·Σ λᵃ·eₐ·xₐ + κ·g(w), where a is a sample's age and eₐ its error under the present weights.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class EfwLmsFilter<T> : AdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double? _mu;

    /// <summary>Creates a filter whose weights are zero.</summary>
    /// <param name="length">The number of taps.</param>
    /// <param name="options">The settings; by default the window is the paper's and the rest follow the data.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length or an option is out of range.</exception>
    public EfwLmsFilter(int length, EfwLmsFilterOptions? options = null)
        : base(length, options ??= new(), options.Window, options.Forgetting) => _mu = options.Mu;

    [MethodImpl(Jit.Hot)]
    private protected override double StepSize(double energy, StepControl<T> control)
    {
        // A large step finds the window's older errors mostly removed already, so it may be larger still. The total stays below 2.
        double total = control.Mu * (1 + (control.Mu * (1 - (1 / WindowWeight))));
        return _mu ?? (energy > 0 ? total / (WindowWeight * control.Divisor(control.PeakEnergy)) : 0);
    }
}
