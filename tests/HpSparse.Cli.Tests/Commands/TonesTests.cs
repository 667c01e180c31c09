using System.Numerics;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

public sealed class TonesTests : IDisposable
{
    private readonly Folder _folder = new();
    private readonly Random _random = new(1);

    [Fact]
    public void A_complex_signal_with_gaps_gives_signed_frequencies_and_is_filled()
    {
        double[] whole = [.. Count(200).SelectMany(t => Parts(Complex.FromPolarCoordinates(2, 1 - (Math.Tau * 0.2137 * t))))];
        _folder.Write("y.npy", DenseArray.Flat([.. whole.Select((value, i) => i / 2 % 7 < 4 ? double.NaN : value)], parts: 2));

        JsonNode json = _folder.Run("tones y.npy -o x.npy --json").AssertExit(0).Json;

        AssertTones(json["results"]![0]!, 1e-7, (-0.2137, 2, 1));
        Assert.Equal((84, -0.5, 0.5), ((int)json["samples"]!, (double)json["minFrequency"]!, (double)json["maxFrequency"]!));
        Assert.Equal(whole, _folder.Read("x.npy").Values, (left, right) => Math.Abs(left - right) < 1e-7);
    }

    [Fact]
    public void A_table_of_uneven_times_gives_real_tones_and_a_level_and_warns_if_its_times_are_left_out()
    {
        double[] days = [.. Count(120).Select(_ => 400 * _random.NextDouble()).Order()];
        double Light(double day) => 12 + Wave(0.0731, 0.3, 1, day) + Wave(0.0412, 0.1, -2, day) + (1e-3 * (_random.NextDouble() - 0.5));
        IEnumerable<string> rows = days.Select(day => FormattableString.Invariant($"{day},{Light(day)}"));
        _folder.Write("star.csv", $"time,light\n{string.Join('\n', rows)}");

        Outcome outcome = _folder.Run("tones star.csv --at star.csv:time --json").AssertExit(0);

        AssertTones(outcome.Json["results"]![0]!, 0.005, (0.0731, 0.3, 1), (0.0412, 0.1, -2));
        Assert.Equal(12, (double)outcome.Json["results"]![0]!["intercept"]!, 1e-3);
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Contains("times that are not evenly spaced", _folder.Run("tones star.csv").Error);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void Dates_with_one_missing_are_warned_of(int lastStep, bool isWarned)
    {
        IEnumerable<string> rows =
            from month in Enumerable.Range(0, 11).Append(10 + lastStep)
            select $"{new DateOnly(2020, 1, 1).AddMonths(month):O},{month % 3}";
        _folder.Write("y.csv", $"date,sales\n{string.Join('\n', rows)}");

        Assert.Equal(isWarned, _folder.Run("tones y.csv").AssertExit(0).Error.Contains("not evenly spaced"));
    }

    [Theory]
    [InlineData("", -0.25, 0.25)]
    [InlineData(" --max-frequency 0.4", -0.4, 0.4)]
    [InlineData(" --min-frequency -1 --max-frequency 0", -1, 0)]
    public void Given_positions_are_searched_by_their_median_spacing_unless_a_band_is_given(string flags, double low, double high)
    {
        _folder.Write("t.csv", "0\n1\n3\n5\n7\n12");
        _folder.Write("y.npy", DenseArray.Flat(new double[12], parts: 2));

        JsonNode json = _folder.Run($"tones y.npy --at t.csv --json{flags}").AssertExit(0).Json;

        Assert.Equal((low, high), ((double)json["minFrequency"]!, (double)json["maxFrequency"]!));
    }

    [Fact]
    public void A_sound_is_listed_in_hertz_and_drawn_and_written_back()
    {
        double[] sound = [.. Count(800).Select(t => Wave(697.3 / 8000, 0.4, 0, t) + Wave(0.2, 0.2, 0, t) + (0.01 * _random.NextDouble()))];
        _folder.Write("y.wav", DenseArray.Flat(sound) with { SampleRate = 8000 });

        Outcome outcome = _folder.Run("tones y.wav -o x.wav --plot p.svg").AssertExit(0);

        Assert.Matches(@"Hz +Amplitude +Phase\n +0\.08716\d+ +\d\.\de-7 +697\.[23]\d+ +0\.[34]\d* +-?0\.00\d\n", outcome.Output);
        Assert.Equal(8000, _folder.Read("x.wav").SampleRate);
        XElement[] drawn = [.. XDocument.Load(_folder["p.svg"]).Descendants()];
        Assert.Contains(drawn, element => element.Value == "Frequency (Hz)");
        Assert.Equal(2 + 1, drawn.Count(element => element.Name.LocalName == "ellipse"));
    }

    /// <summary>The longer record is cut into stretches.</summary>
    [Theory]
    [InlineData(100, 1)]
    [InlineData(100, 1e5)]
    public void The_plotted_periodogram_peaks_at_a_tones_amplitude(int count, double burstsApart)
    {
        double[] times = [.. Count(count).Select(t => t + (Math.Floor(t / 50) * burstsApart * 10))];
        var periodogram = new AveragedPeriodogram(times, low: 0, high: 0.5);

        double[] amplitudes = periodogram.Amplitudes(new DenseArray(1, count, Array.ConvertAll(times, t => Wave(0.21, 3, 1, t))));

        Assert.Equal(3, amplitudes.Max(), 0.05);
        Assert.Equal(0.21, periodogram.FrequencyOf(Array.IndexOf(amplitudes, amplitudes.Max())), 1e-3);
    }

    [Fact]
    public void Snapshots_share_their_frequencies_and_keep_their_columns()
    {
        double[] rows = [.. Count(30).SelectMany(t => new[] { 1 + Wave(0.13, 2, 0.5, t), Wave(0.13, 1, -1, t) - 4 })];
        _folder.Write("y.npy", new DenseArray(30, 2, [double.NaN, double.NaN, .. rows[2..]]));

        JsonNode results = _folder.Run("tones y.npy --snapshots -o x.npy --json").AssertExit(0).Json["results"]!;

        AssertTones(results[0]!, 1e-6, (0.13, 2, 0.5));
        AssertTones(results[1]!, 1e-6, (0.13, 1, -1));
        Assert.Equal(-4, (double)results[1]!["intercept"]!, 1e-6);
        Assert.Equal(rows, _folder.Read("x.npy").Values, (left, right) => Math.Abs(left - right) < 1e-6);
    }

    [Fact]
    public void What_may_mislead_is_said()
    {
        Write("two.npy", t => Wave(0.1, 2, 0, t) + Wave(0.3, 1, 0, t));
        Write("comb.npy", t => t % 4 == 0 ? Wave(0.3, 1, 0, t) : double.NaN);
        Write("faint.npy", t => Wave(0.3, 0.35, 0, t) + Wave(0.1, 0.16, 0, t) + _random.NextDouble());
        Write("flat.npy", _ => 3);

        Assert.Contains("raise --max-tones", _folder.Run("tones two.npy --max-tones 1").AssertExit(3).Output);
        Assert.Contains("multiples of 4 entries apart", _folder.Run("tones comb.npy").AssertExit(0).Error);
        Assert.Empty(_folder.Run("tones comb.npy --min-frequency 0.25 --max-frequency 0.375").AssertExit(0).Error);
        Assert.Contains("may be off by about", _folder.Run("tones faint.npy").AssertExit(0).Error);
        Assert.Contains("none stands out", _folder.Run("tones flat.npy --plot p.svg").AssertExit(0).Output);
        Assert.Contains("Cancelled", Outcome.Of(["tones", _folder["two.npy"]], interrupted: true).AssertExit(3).Output);

        void Write(string name, Func<double, double> signal) => _folder.Write(name, DenseArray.Flat([.. Count(64).Select(signal)]));
    }

    [Theory]
    [InlineData("tones y.csv --at twice.csv", "twice.csv: the list of sampled positions holds 2 twice")]
    [InlineData("tones y.csv --at far.csv", "span too long for a search")]
    [InlineData("tones y.csv --at few.csv", "few.csv")]
    [InlineData("tones y.csv --at short.csv", "it must hold 7 real numbers")]
    [InlineData("tones y.csv --at complex.csv", "is complex; it must hold 7 real numbers")]
    [InlineData("tones few.csv", "few.csv: the list of sampled positions is 4 long; it must be at least 6")]
    [InlineData("tones none.csv", "none.csv: it is all gaps")]
    [InlineData("tones wide.csv", "or add --snapshots")]
    [InlineData("tones wide.csv --snapshots", "row 2 has gaps in only some columns")]
    [InlineData("tones y.csv --max-frequency 0.7", "--max-frequency leaves a band from 0 to 0.7")]
    [InlineData("tones y.csv --min-frequency -0.1", "--min-frequency is -0.1")]
    [InlineData("tones y.csv --min-frequency low", "it must be a number")]
    [InlineData("tones y.csv --at far.csv -o far.csv", "far.csv")]
    public void Bad_input_is_refused(string command, string cause)
    {
        (string Name, string Cells)[] files =
        [
            ("y", "3 1 4 1 5 9 2"), ("twice", "1 2 2 3 4 5 6"), ("far", "1 2 3 4 5 6 1e12"), ("few", "3 1 NaN NaN 5 NaN 2"),
            ("short", "1 2 3"), ("complex", "1 2 3 4 5 6 7j"), ("wide", "3.5,1 4,NaN 1,5"), ("none", "NaN NaN NaN"),
        ];
        Array.ForEach(files, file => _folder.Write($"{file.Name}.csv", file.Cells.Replace(' ', '\n')));

        _folder.Run(command).AssertRefused(cause);
    }

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<double> Count(int count) => Enumerable.Range(0, count).Select(index => (double)index);

    private static double[] Parts(Complex value) => [value.Real, value.Imaginary];

    private static double Wave(double frequency, double amplitude, double phase, double t) =>
        amplitude * Math.Cos((Math.Tau * frequency * t) + phase);

    private static void AssertTones(JsonNode result, double tolerance, params (double Frequency, double Amplitude, double Phase)[] expected)
    {
        Assert.Equal(expected.Length, result["tones"]!.AsArray().Count);
        foreach (((double frequency, double amplitude, double phase), JsonNode? tone) in expected.Zip(result["tones"]!.AsArray()))
        {
            Assert.InRange((double)tone!["frequencyDeviation"]!, Math.Abs(frequency - (double)tone["frequency"]!) / 4, tolerance / 100);
            Assert.Equal(amplitude, (double)tone["amplitude"]!, tolerance);
            Assert.Equal(phase, (double)tone["phase"]!, tolerance);
        }
    }
}
