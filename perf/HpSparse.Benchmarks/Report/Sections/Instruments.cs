using System.Diagnostics;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The default solver on a sinogram and on a blurred picture. Set-up is always timed.</summary>
internal static class Instruments<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Radon() => [.. Radon(noise: 0), .. Radon(noise: 100)];

    public static IEnumerable<Finding> Blur()
    {
        const string Work = "512×512 photograph under a 5×5 box blur, noise of 2.5", LargeWork = "The same blur at 2048×2048";
        const int Large = 4 * Camera.Side;
        const double Pixels = Large * Large;
        Imager<T> camera = Blurred(Camera.Side);
        Workload small = camera.Reconstruction(), large = Blurred(Large).Reconstruction();
        long before = GC.GetAllocatedBytesForCurrentThread();
        large.Run();
        using var process = Process.GetCurrentProcess();
        double allocated = (GC.GetAllocatedBytesForCurrentThread() - before) / Pixels, peak = process.PeakWorkingSet64 / Pixels;

        var race = new Race(LargeWork, large, small);
        double seconds = race.Seconds(small), decibels = camera.Decibels(small.LastAnswer(), _ => true);
        yield return new Finding(Work, "Seconds", seconds, $"**{Figures.Round(seconds)}**");
        yield return new Finding(Work, "PSNR in dB", decibels, $"**{decibels:F1}**");
        yield return race.Cost("Time for a pixel over that at 512×512", large, small, Target.AtMost(2) with { InBoth = true }, scale: 16);

        Target memory = Target.AtMost(250) with { InBoth = true };
        yield return new Finding(LargeWork, "Bytes allocated for a pixel", allocated, $"**{allocated:F0}**", memory);
        yield return new Finding(LargeWork, "Peak memory of the process, in bytes for a pixel", peak, $"**{peak:F0}**", memory);
    }

    /// <summary>The photograph at half its size, inside the circle that SART reconstructs. A ray sums to about 25,000.</summary>
    private static IEnumerable<Finding> Radon(double noise)
    {
        const int Side = Camera.Side / 2, Views = 60;
        string work = $"256×256 photograph from 60 views, {(noise == 0 ? "no noise" : $"noise of {noise}")}";
        static bool IsInside(int pixel) => double.Hypot((pixel / Side) - (Side / 2), (pixel % Side) - (Side / 2)) < (Side / 2) - 1;
        double[] whole = Camera.Pixels<double>(), degrees = [.. Enumerable.Range(0, Views).Select(view => 180.0 * view / Views)];
        double Mean(int corner) => (whole[corner] + whole[corner + 1] + whole[corner + Camera.Side] + whole[corner + Camera.Side + 1]) / 4;
        double Pixel(int i) => IsInside(i) ? Mean(2 * ((i / Side * Camera.Side) + (i % Side))) : 0;
        double[] truth = [.. Enumerable.Range(0, Side * Side).Select(Pixel)];
        var scanner = new Imager<T>(() => SensingOperator.Radon<T>(Side, degrees), truth, noise);

        double[] sinogram = Workload.Widen<T>(scanner.Measurements);
        using var python = new PythonPeer("sart.py", new() { ["sinogram"] = sinogram, ["degrees"] = degrees });
        Workload? peer = python.Method<T>("reconstruct", units: 1);
        Workload ours = scanner.Reconstruction(), products = scanner.Products();
        var race = new Race(work, ours, peer, products);
        Finding speedUp = race.SpeedUp("five sweeps of SART", ours, peer, Target.AtLeast(1) with { InBoth = true });
        yield return speedUp with { Peer = python.Versions };

        double decibels = scanner.Decibels(ours.LastAnswer(), IsInside);
        string theirs = peer is null ? "" : $" (peer {scanner.Decibels(peer.LastAnswer(), IsInside):F1})";
        yield return new Finding(work, "PSNR in dB", decibels, $"**{decibels:F1}**{theirs}");
        yield return race.Cost("Time over that of a projection and a back-projection", ours, products);
    }

    private static Imager<T> Blurred(int side)
    {
        const int Box = 5;
        T[] kernel = [.. Enumerable.Repeat(T.CreateChecked(1.0 / (Box * Box)), Box * Box)];
        return new(() => SensingOperator.Convolution<T>(side, side, new(kernel, Box, Box)), Camera.Pixels<double>(side), noise: 2.5);
    }
}
