using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report;

/// <summary>The finding that a speed-up was not bought with error.</summary>
internal static class Accuracies
{
    /// <summary>Our MSD over the peer's, for the latest runs of both.</summary>
    public static Finding Accuracy<T>(this Problem<T> problem, string work, string peerName, Workload ours, Workload? peer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double deviation = problem.Deviation(ours.LastAnswer());
        double? theirs = peer is null ? null : problem.Deviation(peer.LastAnswer());
        string text = theirs is null
            ? $"peer absent ({deviation:0.0e0})"
            : $"**{deviation / theirs:F2}** ({deviation:0.0e0} / {theirs:0.0e0})";
        return new Finding(work, $"MSD over that of {peerName}", deviation / theirs, text, Target.AtMost(1));
    }
}
