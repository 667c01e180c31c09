using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;

namespace HpSparse.Solvers.Auto.Starts;

/// <summary>A method that looks for the support of an exact fit. No one method wins on every matrix, and none needs to.</summary>
internal interface IStart<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Tells whether it found a support that is worth a try.</summary>
    /// <param name="problem">The problem, whose point and projection are free to use.</param>
    /// <param name="loop">Its loop, which has ended and is free to use.</param>
    /// <param name="support">A signal that is zero off the support: the loop's going in, and this method's coming out.</param>
    bool TryFind(ProjectingRecovery<T> problem, Vamp<T> loop, Span<T> support);
}
