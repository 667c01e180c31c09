using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>How near the solver of tones comes to what is possible, and what it costs.</summary>
internal static class Tones<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Accuracy() => [.. Separated(), .. Channel()];

    public static IEnumerable<Finding> Speed()
    {
        var easy = Problem<T>.Experiment1(16);
        var random = new Random(2);
        ToneProblem<T>[] channels = [.. Enumerable.Range(0, 32).Select(_ => ToneProblem<T>.Vehicular(random))];

        // Between symbols each path moves by a hundredth of the resolution, and the noise is new.
        Tone[][] earlier = Array.ConvertAll(channels, channel => channel.Shifted(0.01 / 1024, random).Solve());
        Tone[] tones = [.. earlier[0]];
        Workload yardstick = Ours<T>.OneByOne(new AutoSolver<T>(easy.Operator), easy), cold = Solves(false), warm = Solves(true);
        var race = new Race(ToneProblem<T>.VehicularName, cold, warm, yardstick);
        return
        [
            race.Cost("Mean time in easy solves", cold, yardstick, Target.AtMost(5)),
            race.Cost("The same from the last symbol's paths", warm, yardstick),
        ];

        Workload Solves(bool isWarm) => new(
            () =>
            {
                for (int i = 0; i < channels.Length; i++)
                {
                    earlier[i].CopyTo(tones, 0);
                    channels[i].Solver.Solve(channels[i].Y, tones, new() { WarmStart = isWarm });
                }
            },
            channels.Length);
    }

    /// <summary>A tone that is missed counts with the distance to the nearest that was found.</summary>
    private static IEnumerable<Finding> Separated()
    {
        var random = new Random(1);
        double[] candidates = Candidates(16 * 64);
        foreach (int snr in (int[])[10, 20, 30, 40])
        {
            ToneProblem<T>[] problems = [.. Enumerable.Range(0, 200).Select(_ => ToneProblem<T>.Separated(snr, random))];
            double ours = OverBound(problems, problem => ToneProblem<T>.Frequencies(problem.Solve()));
            double peaks = OverBound(problems, problem => problem.Reference.Peaks(problem.Samples, problem.Truth.Length, candidates));
            yield return new Finding(
                "Three separated tones in 64 samples",
                $"Frequency error over the Cramér-Rao bound, at {snr} dB",
                ours,
                $"**{Figures.Round(ours)}** (periodogram's peaks: {Figures.Round(peaks)})",
                Target.AtMost(1.5) with { InBoth = true });
        }
    }

    private static IEnumerable<Finding> Channel()
    {
        var random = new Random(3);
        double[] candidates = Candidates(4 * 1024);
        ToneProblem<T>[] channels = [.. Enumerable.Range(0, 101).Select(_ => ToneProblem<T>.Vehicular(random))];
        double Median(Func<ToneProblem<T>, double[]> frequencies) =>
            Statistics.Median([.. channels.Select(channel => channel.DecibelsWith(frequencies(channel), length: 1024))]);

        double ours = Median(channel => ToneProblem<T>.Frequencies(channel.Solve()));
        double oracle = Median(channel => ToneProblem<T>.Frequencies(channel.Truth));
        double peaks = Median(channel => channel.Reference.Peaks(channel.Samples, channel.Truth.Length, candidates));
        yield return new Finding(
            ToneProblem<T>.VehicularName,
            "Decibels lost to an oracle that is told the delays",
            oracle - ours,
            $"**{oracle - ours:F1}** ({ours:F1} dB; periodogram's peaks: {peaks:F1} dB)",
            Target.AtMost(4));
    }

    private static double OverBound(ToneProblem<T>[] problems, Func<ToneProblem<T>, double[]> frequencies) =>
        Math.Sqrt(problems.SelectMany(problem => problem.ErrorsOverBounds(frequencies(problem))).Average(ratio => ratio * ratio));

    private static double[] Candidates(int count) => [.. Enumerable.Range(0, count).Select(bin => ((double)bin / count) - 0.5)];
}
