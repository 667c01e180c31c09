using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

internal static class Sharing<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>An operator does share its products among workers, keeps their bits, and allocates nothing either way.</summary>
    public static void Check(SensingOperator<T> a)
    {
        using var workers = new WorkerPool(2);
        LinearMap<T> alone = LinearMap<T>.Of(a), shared = LinearMap<T>.Of(a.SharedAmong(workers));
        T[] x = new Random(1).Gaussians(a.Columns).To<T>(), y = alone.Run(alone.Forward, x, a.Rows);

        Assert.True(shared.ScratchLength > alone.ScratchLength);
        Expect.Close<T>(y.ToDoubles(), shared.Run(shared.Forward, x, a.Rows), 0);
        Expect.Close<T>(alone.Run(alone.Adjoint, y, a.Columns).ToDoubles(), shared.Run(shared.Adjoint, y, a.Columns), 0);
        alone.AllocatesNothing();
        shared.AllocatesNothing();
    }
}
