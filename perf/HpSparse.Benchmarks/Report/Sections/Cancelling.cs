using System.Diagnostics;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The echo canceller against SpeexDSP at its fastest frame, on speech in a room.</summary>
internal static class Cancelling<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Samples = 256 * 250, Passes = 5;

    public static IEnumerable<Finding> Measure() => [.. Measure(1024), .. Measure(4096), .. Measure(1024, ppm: 100).Take(1)];

    private static IEnumerable<Finding> Measure(int taps, double ppm = 0)
    {
        string work = $"`AutoFilter`, {taps:N0} taps{(ppm == 0 ? "" : $", {ppm} ppm of drift")}, one sample";
        double[] far = Call.Far[..Samples];
        double[] echo = Call.Through(Call.Drifted(far, ppm), Call.Path(Call.Room[..1000], 16, taps));
        double[] heard = Call.Sum(echo, Call.Noise(new(1), Samples, 0.03));
        T[] x = Array.ConvertAll(far, T.CreateChecked), d = Array.ConvertAll(heard, T.CreateChecked), errors = new T[Samples];
        short[] played = SpeexPeer.Quantize(far, SpeexPeer.ScaleOf(far)), recorded = SpeexPeer.Quantize(heard, SpeexPeer.ScaleOf(heard));
        short[] output = new short[Samples];

        var filter = new AutoFilter<T>(taps);
        var ours = new Workload(() => filter.Process(x, d, errors), Samples);
        SpeexPeer[] cancellers = Array.ConvertAll(SpeexPeer.Frames, frame => new SpeexPeer(taps, frame));
        Workload[] peers = Array.ConvertAll(cancellers, speex => new Workload(() => speex.Cancel(played, recorded, output), Samples));
        var race = new Race(work, [ours, .. peers]);
        Array.ForEach(cancellers, speex => speex.Dispose());
        Target target = Target.AtLeast(1) with { InBoth = ppm == 0, InSingle = ppm != 0 };
        yield return race.SpeedUp("SpeexDSP", ours, race.Fastest(peers), target);

        double slowest = SlowestCall(filter, x, d);
        yield return new Finding(work, "The slowest call", slowest, $"**{Figures.Time(slowest)}**");
    }

    /// <summary>Each sample counts with its quickest pass over the stream, which leaves out the machine's interruptions.</summary>
    private static double SlowestCall(AutoFilter<T> filter, T[] x, T[] d)
    {
        long[] ticks = [.. x.Select(_ => long.MaxValue)];
        for (int pass = 0; pass < Passes; pass++)
        {
            filter.Reset();
            for (int n = 0; n < x.Length; n++)
            {
                long start = Stopwatch.GetTimestamp();
                filter.Process(x[n], d[n]);
                ticks[n] = Math.Min(ticks[n], Stopwatch.GetTimestamp() - start);
            }
        }

        return (double)ticks.Max() / Stopwatch.Frequency;
    }
}
