using System.Numerics.Tensors;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report;

/// <summary>A peer's time counts only if it computes what HpSparse computes.</summary>
internal static class Agreement<T>
{
    /// <summary>Long runs are chaotic, because g jumps at zero, so the sides are compared after this many iterations or passes.</summary>
    private const int ShortRun = 2;

    /// <summary>In float, rounding can flip the sign of an entry next to zero, and so move it by a whole step of the attractor.</summary>
    private static double Tolerance => typeof(T) == typeof(float) ? 2e-2 : 1e-9;

    /// <summary>Checks a short run of each peer against ours, then returns all of them prepared for a long one.</summary>
    public static (Workload Ours, Workload?[] Peers) Prepare(
        string work, int length, Func<int, Workload> ours, params Func<int, Workload?>[] peers)
    {
        double[] expected = ours(ShortRun).Answer();
        foreach (Func<int, Workload?> peer in peers)
        {
            Require(work, expected, peer(ShortRun)?.Answer());
        }

        return (ours(length), Array.ConvertAll(peers, peer => peer(length)));
    }

    /// <summary>Throws unless the answers agree, or the peer is absent.</summary>
    public static void Require(string work, double[] ours, double[]? peer)
    {
        double difference = peer is null ? 0 : TensorPrimitives.Distance<double>(ours, peer) / TensorPrimitives.Norm<double>(ours);
        if (!(difference <= Tolerance))
        {
            throw new BenchmarkException($"{work} in {typeof(T).Name}: a peer's answer differs from HpSparse's by {difference:G3} of its "
                + $"length; at most {Tolerance} is allowed.");
        }
    }
}
