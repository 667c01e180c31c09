using System.Globalization;
using System.Xml.Linq;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;
using OxyPlot;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>Deviations and probabilities, in files and in plots.</summary>
public sealed class UncertaintyTests : IDisposable
{
    private const string Matrix = "gaussian:200x64:1", Both = "-o s.npy --deviation d.npy --probability p.npy";
    private const double Noise = 0.01;

    private readonly Folder _folder = new();

    /// <summary>A column has unit length, so least squares on the right support errs by the noise, complex or not.</summary>
    [Theory]
    [InlineData(1, 1, "")]
    [InlineData(1, 1, " --precision single")]
    [InlineData(1, 2, "")]
    [InlineData(3, 1, " --threads 2")]
    [InlineData(3, 2, " --precision single")]
    [InlineData(3, 1, " --joint")]
    [InlineData(3, 2, " --joint")]
    public void Each_entry_gets_its_own_in_the_layout_of_the_estimate(int problems, int parts, string flags)
    {
        bool IsPresent(int row, int problem) => row % 16 == (flags == " --joint" ? 5 : 5 + problem);
        var truth = DenseArray.Allocate(64, problems, parts);
        for (int index = 0; index < truth.Values.Length; index++)
        {
            truth.Values[index] = IsPresent(index / parts / problems, index / parts % problems) ? 1 + Math.Abs(Math.Sin(index)) : 0;
        }

        Measure(truth);
        _folder.Run($"solve {Matrix} y.npy {Both}{flags}").AssertExit(0);

        DenseArray deviation = _folder.Read("d.npy"), probability = _folder.Read("p.npy");
        Assert.All([deviation, probability], array => Assert.Equal((truth.Shape, 1), (array.Shape, array.Parts)));
        Assert.All(Enumerable.Range(0, truth.Count), entry =>
        {
            bool isPresent = IsPresent(entry / problems, entry % problems);
            Assert.InRange(probability.Values[entry], isPresent ? 0.99 : 0, isPresent ? 1 : 0.5);
            Assert.InRange(deviation.Values[entry], isPresent ? 0.8 * Noise : 0, (isPresent ? 1.25 : 2) * Noise);
        });
    }

    [Fact]
    public void With_a_basis_they_are_those_of_the_coefficients_in_the_shape_of_the_picture()
    {
        Measure(DenseArray.Flat([.. Enumerable.Range(0, 64).Select(pixel => double.CosPi(3 * ((pixel % 16) + 0.5) / 16))]));

        Outcome outcome = _folder.Run($"solve {Matrix} y.npy --shape 4x16 --basis dct {Both}").AssertExit(0);

        DenseArray probability = _folder.Read("p.npy");
        Assert.Equal("4x16", probability.Shape);
        Assert.Equal([3], Enumerable.Range(0, 64).Where(entry => probability.Values[entry] > 0.9));
        Assert.Contains("--deviation describes the coefficients", outcome.Error);
        Assert.Empty(_folder.Run($"solve {Matrix} y.npy --shape 4x16 --basis dct --coefficients {Both}").Error);
    }

    [Fact]
    public void A_real_tone_has_two_likely_Fourier_coefficients()
    {
        Measure(DenseArray.Flat([.. Enumerable.Range(0, 64).Select(sample => double.CosPi((7 * sample / 32.0) + 0.3))]));

        _folder.Run($"solve {Matrix} y.npy --basis fourier {Both}").AssertExit(0);

        Assert.Equal([7, 57], _folder.Read("p.npy").Values.Index().Where(entry => entry.Item > 0.9).Select(entry => entry.Index));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("mtx")]
    [InlineData("mat")]
    public void Asking_changes_neither_the_estimate_nor_the_other_file(string extension)
    {
        Measure(Planted.Sparse(64));
        _folder.Run($"solve {Matrix} y.npy {Both}").AssertExit(0);

        _folder.Run($"solve {Matrix} y.npy -o plain.npy").AssertExit(0);
        _folder.Run($"solve {Matrix} y.npy --deviation d.{extension}").AssertExit(0);
        Outcome outcome = _folder.Run($"solve {Matrix} y.npy --probability p.{extension}").AssertExit(0);

        Assert.Equal(_folder.Read("s.npy").Values, _folder.Read("plain.npy").Values);
        Assert.Equal(_folder.Read("d.npy").Values, _folder.Read($"d.{extension}").Values);
        Assert.Equal(_folder.Read("p.npy").Values, _folder.Read($"p.{extension}").Values);
        Assert.EndsWith($"p.{extension}\n", outcome.Output);
    }

    [Fact]
    public void Without_an_estimate_the_deviation_is_infinite_and_the_probability_even()
    {
        Measure(Planted.Sparse(64));

        _folder.Run($"solve {Matrix} y.npy --time-limit 0 --deviation d.csv --probability p.csv --plot s.svg").AssertExit(3);
        _folder.Run($"solve {Matrix} y.npy --time-limit 0 --deviation d.cfl").AssertExit(3);

        Assert.Equal(Enumerable.Repeat("Infinity", 64), File.ReadAllLines(_folder["d.csv"]));
        Assert.Equal(Enumerable.Repeat("0.5", 64), File.ReadAllLines(_folder["p.csv"]));
        Assert.Equal(float.PositiveInfinity, BitConverter.ToSingle(File.ReadAllBytes(_folder["d.cfl"])));
        Assert.DoesNotContain("deviations", File.ReadAllText(_folder["s.svg"]));
    }

    [Fact]
    public void A_deviation_that_cannot_be_written_costs_neither_the_estimate_nor_the_earlier_file()
    {
        Measure(Planted.Sparse(64));
        _folder.Write("y.npy", DenseArray.Flat([.. _folder.Read("y.npy").Values.Select(value => 1e100 * value)]));
        _folder.Write("d.cfl", "earlier");

        _folder.Run($"solve {Matrix} y.npy --deviation d.cfl -o s.npy").AssertRefused("out of range for single precision");

        Assert.Equal(["d.cfl", "s.npy", "x.npy", "y.npy"], _folder.Names);
        Assert.Equal("earlier", File.ReadAllText(_folder["d.cfl"]));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(" --basis dct --deviation d.npy", false)]
    [InlineData(" --method omp", false)]
    public void A_plot_has_a_band_where_its_curve_is_what_the_deviations_belong_to(string flags, bool hasBand)
    {
        Measure(Planted.Sparse(64));

        _folder.Run($"solve {Matrix} y.npy --plot s.svg{flags}").AssertExit(0);

        Assert.Equal(hasBand, XDocument.Load(_folder["s.svg"]).Root!.Value.Contains("±2 deviations", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false, -1.5)]
    [InlineData(true, 0)]
    public void A_bar_reaches_two_deviations_to_either_side(bool isMagnitude, double lowest)
    {
        Band band = Band.Around([3, 0, 0.5], [0.25, 0, 1], isMagnitude)!;

        IEnumerable<DataPoint> ends = band.Bars((entry, value) => new(entry, value)).Points.Where(point => point.IsDefined());

        Assert.Equal([(0, 2.5), (0, 3.5), (2, lowest), (2, 2.5)], ends.Select(point => (point.X, point.Y)));
    }

    [Fact]
    public void The_band_of_a_long_signal_is_short_and_loses_no_spike()
    {
        double[] estimate = new double[100_000], deviation = [.. Enumerable.Repeat(1.0, estimate.Length)];
        estimate[77_777] = 9;

        List<DataPoint> ends = Band.Around(estimate, deviation, isMagnitude: false)!.Bars((entry, value) => new(entry, value)).Points;

        Assert.InRange(ends.Count, 3000, 3 * 2048);
        Assert.InRange(Assert.Single(ends, point => point.Y == 11).X, 77_750, 77_805);
    }

    public void Dispose() => _folder.Dispose();

    private void Measure(DenseArray signals)
    {
        _folder.Write("x.npy", signals);
        _folder.Run($"measure {Matrix} x.npy --noise {Noise.ToString(CultureInfo.InvariantCulture)} --seed 1 -o y.npy").AssertExit(0);
    }
}
