using System.Reflection;
using System.Runtime.CompilerServices;
using HpSparse.Memory;
using HpSparse.Solvers.Auto;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class FootprintTestsInSingle : FootprintTests<float>;

public sealed class FootprintTestsInDouble : FootprintTests<double>;

/// <summary>What a solver keeps alive, found by following its fields.</summary>
public abstract class FootprintTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(200, 1000)]
    [InlineData(256, 1024)]
    [InlineData(290, 301)]
    public void Zap_keeps_its_factors_and_not_the_matrix(int rows, int columns)
    {
        DenseMatrix<T> a = SensingOperator.Gaussian<T>(rows, columns, seed: 1);

        HashSet<object> kept = Reachable(new ZapSolver<T>(a));

        Assert.Empty(kept.Intersect(Reachable(a), ReferenceEqualityComparer.Instance));
        Assert.InRange(Entries(kept), rows * columns, 1.1 * ((rows * columns) + (rows * rows)));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void On_a_large_random_matrix_the_default_solver_keeps_little_and_is_still_exact()
    {
        const double Size = 1024 * 4096;
        DenseMatrix<T> a = SensingOperator.Gaussian<T>(1024, 4096, seed: 1);
        double[] signal = Planted.Signal(4096, 150);
        var plan = AutoPlan<T>.Of(a, new AutoOptions());
        AutoRecovery<T> slot = plan.CreateSlots(alone: true)();
        var s = new T[4096];

        new Answer(slot.Solve(a.Measure(signal).To<T>(), s, default, default), s.ToDoubles()).IsExactly<T>(signal);

        double shared = Entries(Reachable(plan)), own = Entries(Reachable(slot)) - shared, inDouble = 8.0 / Unsafe.SizeOf<T>();
        Assert.InRange((shared / Size) - 1, 2, inDouble == 1 ? 2.25 : 3.1);
        Assert.InRange(own / Size / inDouble, 0, 0.25);
    }

    [Fact]
    public void Omp_keeps_a_Gram_matrix_only_within_its_budget()
    {
        DenseMatrix<T> a = SensingOperator.Gaussian<T>(40, 320, seed: 1);
        const long Bytes = 320 * 320 * sizeof(float);

        double with = Entries(Reachable(new OmpSolver<T>(a, new() { GramBudgetBytes = Bytes })));
        double without = Entries(Reachable(new OmpSolver<T>(a, new() { GramBudgetBytes = Bytes - 1 })));

        Assert.InRange(without, 40 * 320, 1.5 * 40 * 320);
        Assert.InRange((with - without) * Unsafe.SizeOf<T>(), Bytes, 1.1 * Bytes);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_batch_of_two_takes_the_memory_of_two(Method method)
    {
        const int Columns = 1 << 15;
        SparseSolver<T> solver = (method.Defaults() with { MaxIterations = 1 }).For(SensingOperator.Gaussian<T>(4, Columns, seed: 1));
        T[] y = [.. Enumerable.Repeat(T.One, 8)], s = new T[2 * Columns];

        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.SolveBatch(new(y, 2, 4), new(s, 2, Columns), new SolveResult[2]);

        // Sixty-four slots would take at least as many signals.
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / (Columns * Unsafe.SizeOf<T>()), 0, 60);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_tall_operator_is_read_by_its_columns(Method method)
    {
        int products = 0;
        int[] rows = [.. Enumerable.Range(0, 3000).Select(row => row % 16)];
        var a =
            new UserOperator<T>(Layouts.Identity(16).ToDense<T>(), rows) { AfterApply = _ => products++, AfterAdjoint = _ => products++ };

        method.Refitting().For(a);

        Assert.InRange(products, 16, 100);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_shape_that_no_array_could_serve_is_refused(Method method) =>
        Assert.Contains("working memory", Assert.Throws<ArgumentException>("a", () => method.Defaults().For(new Huge())).Message);

    private static double Entries(HashSet<object> objects) =>
        objects.OfType<Array>().Where(array => array.GetType().GetElementType()!.IsPrimitive).Sum(array => (double)Buffer.ByteLength(array))
            / Unsafe.SizeOf<T>();

    /// <summary>Everything but the pools of workspaces.</summary>
    private static HashSet<object> Reachable(object root)
    {
        var found = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var open = new Stack<object?>([root]);
        while (open.TryPop(out object? item))
        {
            Type? type = item?.GetType();
            if (type is null || type.IsPrimitive || type.Name == typeof(Pool<>).Name || !found.Add(item!))
            {
                continue;
            }

            if (item is Array array && !type.GetElementType()!.IsPrimitive)
            {
                array.Cast<object?>().ToList().ForEach(open.Push);
            }

            for (; type is not null; type = type.BaseType)
            {
                Array.ForEach(type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic),
                    field => open.Push(field.GetValue(item)));
            }
        }

        return found;
    }

    private sealed class Huge() : SensingOperator<T>(1 << 30, 1 << 30)
    {
        protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) => x.CopyTo(y);

        protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch) => y.CopyTo(x);
    }
}
