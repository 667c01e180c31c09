using HpSparse.Benchmarks.Gate;

namespace HpSparse.Perf.Tests;

public sealed class JudgeTests
{
    private const double Threshold = 1.15;

    public static TheoryData<double[], double[]> Unusable => new()
    {
        { [], [] },
        { [1, 1, 1], [] },
        { [1, 1, 1], [1, 1] },
        { [1, 1, 1], [1, double.NaN, 1] },
        { [1, 1, 1], [1, 0, 1] },
        { [1, double.PositiveInfinity, 1], [1, 1, 1] },
    };

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(Threshold)]
    public void A_ratio_up_to_the_threshold_passes_with_no_rerun(double ratio) => Assert.Empty(JudgeRuns(ratio));

    [Fact]
    public void A_slowdown_that_repeats_fails_by_name() =>
        Assert.StartsWith("zap takes 1.20 times", Assert.Single(JudgeRuns(1.3, 1.16, 1.2)));

    [Theory]
    [InlineData(2.0, 1.0)]
    [InlineData(2.0, 2.0, 1.0)]
    public void A_slowdown_that_does_not_repeat_passes(params double[] ratios) => Assert.Empty(JudgeRuns(ratios));

    [Fact]
    public void A_rerun_that_cannot_compare_fails() => Assert.Contains("could not be compared", Assert.Single(JudgeRuns(2, double.NaN)));

    [Fact]
    public void Only_the_slow_benchmarks_are_rerun()
    {
        List<string> asked = [];
        Judge.Times(["zap", "lms"], Threshold, names =>
        {
            asked.Add(string.Join(' ', names));
            return new Dictionary<string, Timing> { ["zap"] = new([1], [1]), ["lms"] = new([1], [2]) };
        });
        Assert.Equal(["zap lms", "lms", "lms"], asked);
    }

    [Fact]
    public void A_missing_benchmark_fails()
    {
        List<string> failures = Judge.Times(["zap", "lms"], Threshold, _ => new Dictionary<string, Timing> { ["zap"] = new([1], [1]) });
        Assert.StartsWith("lms could not be compared", Assert.Single(failures));
    }

    [Fact]
    public void An_empty_set_fails() => Assert.Single(Judge.Times([], Threshold, _ => new Dictionary<string, Timing>()));

    [Theory]
    [MemberData(nameof(Unusable))]
    public void Times_that_are_absent_or_unreal_fail(double[] before, double[] after) =>
        Assert.Single(Judge.Times(["zap"], Threshold, _ => new Dictionary<string, Timing> { ["zap"] = new(before, after) }));

    [Fact]
    public void Drift_and_a_minority_of_disturbed_rounds_leave_the_ratio_alone()
    {
        Assert.Equal(1, new Timing([1, 2, 4, 8, 16], [50, 2, 4, 99, 16]).Ratio);
        Assert.Equal(1.25, new Timing([90, 2, 4, 99, 16], [1.25, 2.5, 5, 10, 20]).Ratio);
    }

    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(0, 24, false)]
    [InlineData(12.5, 12.5, true)]
    [InlineData(12.5, 12.6, false)]
    [InlineData(12.5, double.NaN, false)]
    public void A_count_must_not_exceed_its_ceiling(double ceiling, double reading, bool passes) =>
        Assert.Equal(passes, Judge.Counts(
            new Dictionary<string, double> { ["x"] = ceiling }, new Dictionary<string, double> { ["x"] = reading }).Count == 0);

    [Fact]
    public void A_count_that_was_not_taken_fails() =>
        Assert.Equal(
            ["zap bytes was not measured."],
            Judge.Counts(new Dictionary<string, double> { ["zap bytes"] = 0 }, new Dictionary<string, double>()));

    /// <summary>Judges one benchmark whose runs give these ratios, and checks that it asks for exactly that many.</summary>
    private static List<string> JudgeRuns(params double[] ratios)
    {
        var remaining = new Queue<double>(ratios);
        List<string> failures =
            Judge.Times(["zap"], Threshold, _ => new Dictionary<string, Timing> { ["zap"] = new([1], [remaining.Dequeue()]) });
        Assert.Empty(remaining);
        return failures;
    }
}
