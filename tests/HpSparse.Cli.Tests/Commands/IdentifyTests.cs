using System.Text.Json.Nodes;
using HpSparse.Cli.Reports;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

public sealed class IdentifyTests : IDisposable
{
    private const int Samples = 6000;

    private readonly Folder _folder = new();
    private readonly string[] _command;

    /// <summary>Two echoes of white noise, 39.9 dB above the noise in the microphone.</summary>
    public IdentifyTests()
    {
        var random = new Random(1);
        double[] played = [.. Enumerable.Range(0, Samples).Select(_ => random.NextDouble() - 0.5)];
        double[] heard =
        [
            .. played.Select((_, n) => (0.8 * played.ElementAtOrDefault(n - 3)) - (0.58 * played.ElementAtOrDefault(n - 40))
                + (0.01 * (random.NextDouble() - 0.5))),
        ];
        string input = _folder.Write("x.wav", DenseArray.Flat(played) with { SampleRate = 8000 });
        _command =
        [
            "identify", input, _folder.Write("d.csv", DenseArray.Flat(heard)), "--taps", "64", "-o", _folder["w.csv"], "--plot",
            _folder["p.svg"], "--json",
        ];
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("nlms")]
    [InlineData("lms")]
    [InlineData("efwlms")]
    public void The_echo_path_is_found_and_the_echo_taken_out(string method)
    {
        JsonNode json = Outcome.Of([.. _command, "--method", method, "--error", _folder["e.wav"]]).AssertExit(0).Json;
        double[] path = new double[64];
        (path[3], path[40]) = (0.8, -0.58);
        DenseArray error = _folder.Read("e.wav");

        Planted.AssertClose(DenseArray.Flat(path), _folder.Read("w.csv"), 0.01);
        Assert.InRange((double)json["echoReductionDb"]!, 37, 41);
        Assert.Equal((Samples, 8000), (error.Rows, error.SampleRate));
        Assert.All(error.Values[^100..], value => Assert.InRange(value, -0.015, 0.015));
        Assert.Contains("Learning curve", File.ReadAllText(_folder["p.svg"]));
    }

    [Fact]
    public void The_default_limits_its_output_after_a_change_unless_told_not_to()
    {
        _folder.Write("d.csv", DenseArray.Flat([.. _folder.Read("x.wav").Values.Select((sample, n) => n < 4096 ? sample : -sample)]));

        JsonNode json = Outcome.Of([.. _command, "--error", _folder["limited.csv"]]).AssertExit(0).Json;
        Outcome.Of([.. _command, "--error", _folder["plain.csv"], "--no-limiter"]).AssertExit(0);

        Assert.Equal("auto", (string?)json["method"]);
        Assert.InRange(Decibels.Ratio(_folder.Read("limited.csv").Values, _folder.Read("plain.csv").Values), 0.1, 0.97);
    }

    [Theory]
    [InlineData(80, @"\+\d\d\.\d ppm: INPUT's clock is faster")]
    [InlineData(-80, @"-\d\d\.\d ppm: INPUT's clock is slower")]
    [InlineData(0, "none found")]
    public void The_drift_between_the_clocks_is_reported(double ppm, string summary)
    {
        var random = new Random(2);
        (double Frequency, double Phase)[] tones =
            [.. Enumerable.Range(0, 60).Select(_ => (2 * random.NextDouble(), 7 * random.NextDouble()))];
        double At(double time) => tones.Sum(tone => Math.Sin((tone.Frequency * time) + tone.Phase));
        DenseArray Sampled(double start, double period) =>
            DenseArray.Flat([.. Enumerable.Range(0, 30_000).Select(n => At(start + (n * period)))]);
        string played = _folder.Write("x.npy", Sampled(0, 1)), heard = _folder.Write("d.npy", Sampled(-60, 1 + (ppm * 1e-6)));
        string[] command = ["identify", played, heard, "--taps", "128"];

        JsonNode json = Outcome.Of([.. command, "--json"]).AssertExit(0).Json;

        Assert.Equal(ppm, (double)json["clockDriftPpm"]!, tolerance: 0.5);
        Assert.InRange((double)json["echoReductionDb"]!, 40, 400);
        Assert.Matches(summary, Outcome.Of(command).AssertExit(0).Output);
        Assert.Null(Outcome.Of([.. command, "--json", "--method", "nlms"]).Json["clockDriftPpm"]);
    }

    [Fact]
    public void An_offset_does_not_count_as_echo_unless_it_is_all_there_is()
    {
        _folder.Write("d.csv", DenseArray.Flat([.. _folder.Read("d.csv").Values.Select(sample => sample + 10)]));
        Assert.InRange((double)Outcome.Of(_command).AssertExit(0).Json["echoReductionDb"]!, 37, 41);

        string ones = _folder.Write("ones.csv", DenseArray.Flat([.. Enumerable.Repeat(1.0, 400)]));
        string levels = _folder.Write("levels.csv", DenseArray.Flat([.. Enumerable.Repeat(0.5, 400)]));
        JsonNode json = Outcome.Of(["identify", ones, levels, "--taps", "8", "--json"]).AssertExit(0).Json;
        Assert.InRange((double)json["echoReductionDb"]!, 30, 400);
    }

    [Fact]
    public void An_interrupted_run_exits_with_3_and_still_writes()
    {
        JsonNode json = Outcome.Of(_command, interrupted: true).AssertExit(3).Json;
        Assert.Equal(0, (int)json["samples"]!);
        Assert.Null(json["echoReductionDb"]);
        Assert.Equal(64, _folder.Read("w.csv").Rows);
    }

    public void Dispose() => _folder.Dispose();
}
