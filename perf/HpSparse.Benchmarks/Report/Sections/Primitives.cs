using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>Whether the library's own level-1 kernels earn their place.</summary>
internal static class Primitives<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Measure()
    {
        foreach (int length in (int[])[1000, 100_000])
        {
            yield return Compare($"Dot, {length:N0} entries", ours => Level1<T>.Dot(length, ours));
            yield return Compare($"Axpy, {length:N0} entries", ours => Level1<T>.Axpy(length, ours));
        }
    }

    private static Finding Compare(string work, Func<bool, Workload> create)
    {
        (Workload ours, Workload peer) = (create(true), create(false));
        Agreement<T>.Require(work, ours.Answer(), peer.Answer());
        return new Race(work, ours, peer).SpeedUp("TensorPrimitives", ours, peer);
    }
}
