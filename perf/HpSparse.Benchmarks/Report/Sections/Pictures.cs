using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The default solver on pictures, in frames of its own choice. Set-up is always timed.</summary>
internal static class Pictures<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Mri() => [.. Mri(coils: 1), .. Mri(coils: 8)];

    public static IEnumerable<Finding> Photograph()
    {
        const string Work = "512×512 photograph from 25%, `--basis auto`", LargeWork = "The same at 2048×2048";
        const int Large = 4 * Camera.Side;
        Workload auto = Scrambled(Camera.Side), wavelets = Wavelets(), large = Scrambled(Large);
        yield return new Race(Work, auto, wavelets).Cost("Time over that of `--basis db4`", auto, wavelets, Target.AtMost(4));
        yield return Quality(Work, Camera.Decibels(auto.LastAnswer()), peer: null);

        yield return new Race(LargeWork, large, auto).Cost("Time for a pixel over that at 512×512", large, auto, Target.AtMost(2), 16);
        double bytes = (double)large.AllocatedBytes() / (Large * Large), small = (double)auto.AllocatedBytes() * 16 / (Large * Large);
        yield return new Finding(LargeWork, "Bytes for a pixel", bytes, $"**{bytes:F0}** ({small:F0} at 512×512)");
    }

    public static IEnumerable<Finding> Tomography()
    {
        const string Work = "256×256 of the photograph from 60 views, a sparse matrix";
        SparseMatrix<T> views = Views(side: 256, count: 60);
        Workload ours = Recover(() => views, side: 256);
        double seconds = new Race(Work, ours).Seconds(ours);
        yield return new Finding(Work, "Seconds", seconds, $"**{Figures.Round(seconds)}**");
        yield return Quality(Work, Camera.Decibels(ours.LastAnswer()), peer: null);
    }

    /// <summary>Notes that fade, with a little noise. Only the gaps are written, so one array serves every round.</summary>
    public static IEnumerable<Finding> HourOfSound()
    {
        const string Work = "An hour at 44.1 kHz with ten gaps of 10 ms, `GapFiller`";
        const int Rate = 44_100, Length = 3600 * Rate, Gap = Rate / 100, Gaps = 10;
        var random = new Random(1);
        T[] notes = [.. Enumerable.Range(0, 7 * Rate).Select(t => T.CreateChecked(Note(t / (double)Rate) + (0.01 * random.NextDouble())))];
        var sound = new T[Length];
        for (int start = 0; start < Length; start += notes.Length)
        {
            notes.AsSpan(0, Math.Min(notes.Length, Length - start)).CopyTo(sound.AsSpan(start));
        }

        int[] lost = [.. Enumerable.Range(0, Gaps).SelectMany(_ => Enumerable.Range(random.Next(Length - Gap), Gap))];
        double[] truth = [.. lost.Select(t => double.CreateChecked(sound[t]))];
        bool[] isKnown = new bool[Length];
        Array.Fill(isKnown, true);
        Array.ForEach(lost, t => isKnown[t] = false);

        var ours = new Workload(
            () => new GapFiller<T>(SignalForm.Recording(Length), isKnown, options: new() { Concurrency = 1 }).Fill(sound), units: 1);
        double seconds = new Race(Work, ours).Seconds(ours), megabytes = ours.AllocatedBytes() / 1e6;
        double error = lost.Zip(truth, (t, value) => Math.Pow(double.CreateChecked(sound[t]) - value, 2)).Sum();
        double decibels = 10 * Math.Log10(truth.Sum(value => value * value) / error);
        yield return new Finding(Work, "Seconds", seconds, $"**{Figures.Round(seconds)}**", Target.AtMost(10));
        yield return new Finding(Work, "MB beside the signal", megabytes, $"**{megabytes:F0}**", Target.AtMost(64));
        yield return new Finding(Work, "SNR in the gaps, in dB", decibels, $"**{decibels:F1}**");

        static double Note(double seconds) => Enumerable.Range(1, 8).Sum(harmonic =>
            Math.Exp(-harmonic * (seconds % 1)) / harmonic * double.SinPi(440 * Math.Pow(2, (int)seconds / 7.0) * harmonic * seconds));
    }

    private static IEnumerable<Finding> Mri(int coils)
    {
        string work = $"A head scan from a quarter of its lines, {(coils == 1 ? "one coil" : $"{coils} coils")}";
        var scan = new HeadScan(coils);
        using var bart = new BartPeer(scan);
        Workload ours = scan.Reconstruction<T>();
        var race = new Race(work, ours, bart.Reconstruction, bart.Overhead);
        race.Discount(bart.Reconstruction, bart.Overhead);
        yield return race.SpeedUp("`bart pics`", ours, bart.Reconstruction, Target.AtLeast(3)) with { Peer = bart.Version };
        yield return Quality(work, scan.Decibels(ours.LastAnswer()), bart.Reconstruction is { } peer ? scan.Decibels(peer.Answer()) : null);
    }

    private static Finding Quality(string work, double decibels, double? peer) => peer is { } bar
        ? new(work, "PSNR in dB", decibels, $"**{decibels:F2}** (peer {bar:F2})", Target.AtLeast(Math.Round(bar, 2)))
        : new(work, "PSNR in dB", decibels, $"**{decibels:F1}**");

    private static SensingOperator<T> Scrambler(int side) => SensingOperator.Dct<T>(side * side / 4, side * side, seed: 1);

    private static Workload Scrambled(int side) => Recover(() => Scrambler(side), side);

    private static Workload Recover(Func<SensingOperator<T>> build, int side)
    {
        T[] y = Measure(build(), side), picture = new T[side * side];
        var options = new AutoOptions { Prior = new() { Form = SignalForm.Picture(side, side) }, Concurrency = 1 };
        return new(() => new AutoSolver<T>(build(), options).Solve(y, picture), units: 1, () => Workload.Widen<T>(picture));
    }

    private static Workload Wavelets()
    {
        const int Side = Camera.Side;
        T[] y = Measure(Scrambler(Side), Side), coefficients = new T[Side * Side], picture = new T[Side * Side];
        return new(Run, units: 1);

        void Run()
        {
            var basis = Basis.Db4<T>(Side, Side);
            new AutoSolver<T>(Scrambler(Side).Compose(basis), new() { Concurrency = 1 }).Solve(y, coefficients);
            basis.Synthesize(coefficients, picture);
        }
    }

    private static T[] Measure(SensingOperator<T> a, int side)
    {
        var y = new T[a.Rows];
        a.Apply(Camera.Pixels<T>(side), y);
        return y;
    }

    /// <summary>Sums along parallel rays, each pixel shared between the two nearest.</summary>
    private static SparseMatrix<T> Views(int side, int count)
    {
        int rays = 3 * side / 2, entries = 2 * count * side * side;
        int[] rows = new int[entries], columns = new int[entries];
        var weights = new T[entries];
        for (int entry = 0; entry < entries; entry++)
        {
            (int view, int pixel) = Math.DivRem(entry / 2, side * side);
            (double sine, double cosine) = double.SinCosPi((double)view / count);
            double place = (rays / 2) + (((pixel / side) - (side / 2)) * cosine) + (((pixel % side) - (side / 2)) * sine);
            int ray = (int)place + (entry % 2);
            rows[entry] = (view * rays) + ray;
            columns[entry] = pixel;
            weights[entry] = T.CreateChecked(1 - Math.Abs(place - ray));
        }

        return new(count * rays, side * side, rows, columns, weights);
    }
}
