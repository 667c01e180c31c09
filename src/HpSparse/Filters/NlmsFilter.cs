using HpSparse.Filters.Tuning;
using HpSparse.Kernels;

namespace HpSparse;

/// <summary>The l0-NLMS filter: w += μ·e·x/(β + xᵀx) + κ·g(w). The one to try first.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class NlmsFilter<T> : AdaptiveFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double? _mu;
    private readonly double? _beta;

    /// <summary>Creates a filter whose weights are zero.</summary>
    /// <param name="length">The number of taps.</param>
    /// <param name="options">The settings; by default all follow the data.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length or an option is out of range.</exception>
    public NlmsFilter(int length, NlmsFilterOptions? options = null)
        : base(length, options ??= new(), tunesStep: options.Beta is null)
    {
        Guard.NotNegative(options.Beta);
        _mu = options.Mu;

        // From 2 up NLMS cannot converge. A β from the data would only hide that, by holding the runaway at a useless error.
        _beta = options.Beta ?? (_mu >= 2 ? 0 : null);
    }

    [MethodImpl(Jit.Hot)]
    private protected override double StepSize(double energy, StepControl<T> control)
    {
        double divisor = _beta is double beta ? beta + energy : control.Divisor(energy);
        return energy > 0 ? (_mu ?? control.Mu) / divisor : 0;
    }
}
