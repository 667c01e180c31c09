using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

public sealed class ToneMisuseTests
{
    private static readonly double[] Ten = Toned.Range(10);

    [Theory]
    [InlineData("positions holds 2.5 twice", true, new double[] { 2.5, 0, 1, 2.5 })]
    [InlineData("positions holds NaN; each must be finite", true, new double[] { 0, 1, double.NaN, 3 })]
    [InlineData("positions holds Infinity", true, new double[] { 0, 1, double.PositiveInfinity, 3 })]
    [InlineData("positions is 2 long; it must be at least 3", true, new double[] { 0, 1 })]
    [InlineData("positions is 5 long; it must be at least 6", false, new double[] { 0, 1, 2, 3, 4 })]
    [InlineData("its span must be from", true, new double[] { -1e308, 0, 1e308 })]
    [InlineData("positions has a span too long for a search from -0.5 to 0.5", true, new double[] { 0, 1, 2, 1e9 })]
    [InlineData("or the positions nearer to 0", true, new double[] { 1e15, 1e15 + 1, 1e15 + 2 })]
    public void Bad_positions_are_refused(string cause, bool isComplex, double[] positions) =>
        Expect.Refusal(cause, () => new ToneSolver<double>(positions, isComplex));

    [Theory]
    [InlineData("MinFrequency is NaN", true, double.NaN, null)]
    [InlineData("MaxFrequency is Infinity", true, null, double.PositiveInfinity)]
    [InlineData("MinFrequency leaves a band from 0.6 to 0.5; it must end above", true, 0.6, null)]
    [InlineData("MinFrequency is -0.1; it must be at least 0", false, -0.1, null)]
    [InlineData("MaxFrequency leaves a band from -0.6 to 0.6; it must be at most 1 wide", true, null, 0.6)]
    [InlineData("must not cross a multiple of 0.5", false, 0.9, 1.1)]
    public void A_bad_band_is_refused(string cause, bool isComplex, double? low, double? high) =>
        Expect.Refusal(cause, () => new ToneSolver<double>(Ten, isComplex, new() { MinFrequency = low, MaxFrequency = high }));

    [Fact]
    public void Bad_options_are_refused()
    {
        Expect.Refusal("MaxTones is 0", () => new ToneSolver<double>(Ten, isComplex: true, new() { MaxTones = 0 }));
        Expect.Refusal("Snapshots is 0", () => new ToneSolver<double>(Ten, isComplex: true, new() { Snapshots = 0 }));
        Expect.Refusal("fit in one array", () => new ToneSolver<double>(Ten, isComplex: true, new() { Snapshots = int.MaxValue }));
        Expect.Refusal("Concurrency is 0", () => new ToneSolver<double>(Ten, isComplex: true, new() { Concurrency = 0 }));
        Assert.Throws<NotSupportedException>(() => new ToneSolver<Half>(Ten, isComplex: true));
    }

    [Fact]
    public void Spans_that_do_not_fit_are_refused()
    {
        var solver = new ToneSolver<double>(Ten, isComplex: true, new() { MaxTones = 2 });
        double[] memory = new double[30];

        Refuses("y has 10 entries; it must have 20", () => solver.Solve(Ten, new Tone[2]));
        Refuses("tones has 3 entries; it must have 2", () => solver.Solve(new double[20], new Tone[3]));
        Refuses("TimeLimit is -1", () => solver.Solve(new double[20], new Tone[2], new() { TimeLimit = TimeSpan.FromSeconds(-1) }));
        Refuses("y has 19 entries", () => solver.SolveBatch(new double[3, 19], new Tone[3, 2], new SolveResult[3]));
        Refuses("tones.Height is 2", () => solver.SolveBatch(new double[3, 20], new Tone[2, 2], new SolveResult[3]));
        Refuses("results has 2 entries", () => solver.SolveBatch(new double[3, 20], new Tone[3, 2], new SolveResult[2]));
        Refuses("values has 30 entries; it must have 20", () => solver.Evaluate([], Ten, memory));
        Refuses("values overlaps positions", () => solver.Evaluate([], memory.AsSpan(0, 10), memory.AsSpan(9, 20)));
        Refuses("positions is not finite", () => solver.Evaluate([], [double.NaN], new double[2]));
        Refuses("tones is out of range", () => solver.Evaluate([new(1, 1)], [1e17], new double[2]));
    }

    [Fact]
    public void An_amplitude_beyond_a_double_is_a_status()
    {
        var solver = new ToneSolver<double>(Ten, isComplex: false);
        var tones = new Tone[solver.Capacity];

        SolveResult result = solver.Solve(Array.ConvertAll(Ten, t => 1e308 * (4 * Math.Sin(0.09 * (t - 4.5)))), tones);

        Assert.Equal(SolveStatus.Diverged, result.Status);
        Assert.Equal(new Tone[solver.Capacity], tones);
    }

    private static void Refuses(string cause, Action misuse) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(misuse).Message, StringComparison.Ordinal);
}
