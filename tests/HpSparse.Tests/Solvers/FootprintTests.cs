using System.Reflection;
using System.Runtime.CompilerServices;
using HpSparse.Memory;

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
    public void Omp_keeps_a_Gram_matrix_only_within_its_budget()
    {
        DenseMatrix<T> a = SensingOperator.Gaussian<T>(40, 320, seed: 1);
        const long Bytes = 320 * 320 * sizeof(float);

        double with = Entries(Reachable(new OmpSolver<T>(a, new() { GramBudgetBytes = Bytes })));
        double without = Entries(Reachable(new OmpSolver<T>(a, new() { GramBudgetBytes = Bytes - 1 })));

        Assert.InRange(without, 40 * 320, 1.5 * 40 * 320);
        Assert.InRange((with - without) * Unsafe.SizeOf<T>(), Bytes, 1.1 * Bytes);
    }

    private static double Entries(HashSet<object> objects) =>
        objects.OfType<Array>().Where(array => array.GetType().GetElementType()!.IsPrimitive).Sum(array => (double)Buffer.ByteLength(array)) / Unsafe.SizeOf<T>();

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
                Array.ForEach(type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic), field => open.Push(field.GetValue(item)));
            }
        }

        return found;
    }
}
