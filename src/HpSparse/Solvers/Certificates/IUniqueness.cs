using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Certificates;

/// <summary>Proves that a refitter's latest exact fit has no rival.</summary>
internal interface IUniqueness<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether the latest proof leaves it worth looking for a sparser fit.</summary>
    bool MayHaveSparserFit { get; }

    /// <summary>False too if the limits ended the proof.</summary>
    bool IsProved(in Fit fit, Measurements<T> y, in Limits limits);
}
