using HpSparse.Solvers.Engine;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Transforms;

public sealed class SharedTransformTestsInSingle : SharedTransformTests<float>;

public sealed class SharedTransformTestsInDouble : SharedTransformTests<double>;

/// <summary>Transforms that workers share.</summary>
public abstract class SharedTransformTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void Products_keep_their_bits(int threads)
    {
        using var workers = new WorkerPool(threads);

        // Powers of two, lengths whose last register overlaps the one before, and one that takes a chirp.
        SensingOperator<T>[] operators =
        [
            SensingOperator.Hadamard<T>(999, 1 << 16, seed: 1).Compose(Basis.Db4<T>(256, 256)),
            SensingOperator.Dct<T>(999, 4 * 105 * 99, seed: 1).Compose(Basis.Dct<T>(210, 198)),
            SensingOperator.Dct<T>(999, 17 << 10, seed: 1).Compose(Basis.Db4<T>(17 << 10)),
            SensingOperator.Dct<T>(999, 10_007, seed: 1),
            SensingOperator.Sampling<T>(64, [.. Enumerable.Range(0, 30_000).Select(i => i % 3)]).Compose(Basis.Haar<T>(64)),
        ];

        Assert.All(operators, a => Assert.Equal(Products(a), Products(a.SharedAmong(workers))));
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_long_solve_uses_the_workers_and_repeats_its_bits_without_them(Method method)
    {
        SensingOperator<T> a = SensingOperator.Dct<T>(4000, 1 << 17, seed: 1);
        double[] signal = Planted.Signal(a.Columns, 5), y = a.Measure(signal, noise: 1e-5);
        var workers = new WorkerPool(2);
        SolverOptions options = method.Defaults() with { MaxIterations = 8, Concurrency = 1 };
        SparseSolver<T> solver = (options with { Workers = workers }).For(a);

        Answer shared = solver.Run(y);
        workers.Dispose();

        Assert.True(Prepared<T>.ForProjection(a, workers).Operator.ScratchLength > a.ScratchLength);
        Assert.Equal(shared, solver.Run(y));
        Expect.Close<double>(options.For(a).Run(y).Estimate, shared.Estimate, 1e-4);
    }

    private static T[] Products(SensingOperator<T> a)
    {
        T[] y = new T[a.Rows], x = new Random(1).Gaussians(a.Columns).To<T>();
        a.Apply(x, y);
        a.ApplyAdjoint(y, x);
        return [.. y, .. x];
    }
}
