using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The streaming filter with its defaults, attraction and tuning included, against a plain NLMS.</summary>
internal static class Streaming<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Measure()
    {
        const string Work = "l0-NLMS filter, 1,024 taps, one sample";
        var echo = new Echo<T>();
        Workload ours = Ours<T>.Filter(echo), peer = NWavesPeer.Filter(new Echo<float>());
        var race = new Race(Work, ours, peer);

        // With the attraction and the tuning off, it is the peer's filter.
        Workload plain = Ours<T>.Filter(echo, new() { Kappa = 0, Mu = NWavesPeer.Mu, Beta = NWavesPeer.Beta });
        Agreement<float>.Require(Work, plain.Answer(), peer.LastAnswer());
        yield return race.SpeedUp("NWaves' NLMS (`float`)", ours, peer, Target.AtLeast(50) with { InSingle = true });
    }
}
