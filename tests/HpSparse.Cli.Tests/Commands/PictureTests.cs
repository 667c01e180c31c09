using HpSparse.Cli.Reports;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

/// <summary><c>fill</c>, <c>solve fourier</c> and <c>--basis auto</c>, from file to file.</summary>
public sealed class PictureTests : IDisposable
{
    private const int Height = 33, Width = 40;

    private readonly Folder _folder = new();

    private static DenseArray Disc => Draw(Height, Width, i => double.Hypot((i / Width) - 15, (i % Width) - 22) < 10 ? 200 : 50);

    [Fact]
    public void A_picture_of_any_size_is_recovered_and_drawn_beside_its_start_and_truth()
    {
        string truth = _folder.Write("x.png", Disc), matrix = $"dct:600x{Height * Width}:1";
        Outcome.Of("measure", matrix, truth, "-o", _folder["y.npy"]).AssertExit(0);

        Outcome outcome = Outcome.Of(
            "solve", matrix, _folder["y.npy"], "--shape", "33x40", "--basis", "auto", "--truth", truth, "--plot", _folder["p.svg"],
            "--json");

        Assert.InRange((double)outcome.AssertExit(0).Json["results"]![0]!["snrDb"]!, 35, 400);
        Assert.All(["Truth", "Start", "Estimate"], title => Assert.Contains(title, File.ReadAllText(_folder["p.svg"])));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Only_the_gaps_of_a_picture_change(bool hasMask)
    {
        DenseArray mask = Draw(Height, Width, i => i % 7 == 3 ? 0 : 1);
        DenseArray gaps = Draw(Height, Width, i => mask.Values[i] == 1 ? Disc.Values[i] : hasMask ? 1e6 : double.NaN);
        string[] flags = hasMask ? ["--mask", _folder.Write("m.png", mask)] : ["--plot", _folder["p.svg"]];

        Outcome outcome = Outcome.Of(["fill", _folder.Write("x.npy", gaps), "-o", _folder["f.npy"], "--json", .. flags]).AssertExit(0);

        DenseArray filled = _folder.Read("f.npy");
        Assert.Equal(Disc.Values.Where((_, i) => i % 7 != 3), filled.Values.Where((_, i) => i % 7 != 3));
        Assert.InRange(Decibels.SignalToError(Disc.Values, filled.Values), 23, 400);
        Assert.Equal((1131, 1320), ((int)outcome.Json["rows"]!, (int)outcome.Json["columns"]!));
    }

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("fourier", 2)]
    public void Tones_are_carried_through_gaps(string basis, int parts)
    {
        double[] tones = [.. Enumerable.Range(0, 600 * parts).Select(i => Math.Cos((0.9 * (i / parts)) - (i % parts * Math.PI / 2)))];
        var random = new Random(1);
        double[] gaps = [.. tones.Chunk(parts).SelectMany(sample => random.Next(2) == 0 ? sample : sample.Select(_ => double.NaN))];

        Outcome.Of("fill", _folder.Write("x.npy", DenseArray.Flat(gaps, parts)), "--basis", basis, "-o", _folder["f.npy"]).AssertExit(0);

        Assert.InRange(Decibels.SignalToError(tones, _folder.Read("f.npy").Values), 25, 400);
    }

    [Fact]
    public void A_signal_without_gaps_is_left_as_it_is_with_a_note()
    {
        Outcome outcome = Outcome.Of("fill", _folder.Write("x.npy", Disc), "-o", _folder["f.npy"]).AssertExit(0);

        Assert.Equal(Disc.Values, _folder.Read("f.npy").Values);
        Assert.Contains("has no gaps", outcome.Error);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_complete_grid_gives_its_inverse_transform(int coils)
    {
        double[] image = [.. Enumerable.Range(0, 2 * 5 * 6).Select(i => Math.Sin(i * i))];
        double[] maps = [.. Enumerable.Range(0, coils * image.Length).Select(i => 30 + (20 * Math.Cos(i)))];
        SensingOperator<double> scanner = ComplexOperator.KSpace<double>(new([.. Enumerable.Repeat(true, 30)], 5, 6), maps);
        double[] grid = new double[scanner.Rows];
        scanner.Apply(image, grid);
        DenseArray Shaped(double[] pairs) => coils == 0 ? new(5, 6, pairs) { Parts = 2 } : new(coils, 30, pairs) { Parts = 2, Depth = 6 };
        string[] flags = coils == 0 ? [] : ["--coils", _folder.Write("maps.npy", Shaped(maps))];

        Outcome.Of(["solve", "fourier", _folder.Write("k.npy", Shaped(grid)), "-o", _folder["x.npy"], .. flags]).AssertExit(0);

        Planted.AssertClose(new(5, 6, image) { Parts = 2 }, _folder.Read("x.npy"), 1e-9);
    }

    [Theory]
    [InlineData("all gaps", "fill nan.npy")]
    [InlineData("all gaps", "fill ones.npy --mask zeros.npy")]
    [InlineData("a mask has an entry for each sample", "fill ones.npy --mask coils.npy")]
    [InlineData("as the signal is", "fill ones.npy --truth coils.npy")]
    [InlineData("is Infinity", "fill infinite.npy")]
    [InlineData("nothing is sampled", "solve fourier zeros.npy")]
    [InlineData("nothing is sampled", "solve fourier nan.npy")]
    [InlineData("each coil needs a map", "solve fourier coils.npy --coils ones.npy")]
    [InlineData("middle of 4x6; coil maps need one of at least 12x12", "solve fourier coils.npy")]
    [InlineData("for some coils only", "solve fourier holed.npy --coils coils.npy")]
    [InlineData("all zero", "solve fourier ones.npy --coils zeros.npy")]
    [InlineData("--shape does not go", "solve fourier ones.npy --shape 4x6")]
    [InlineData("--coils needs", "solve dct:4x8:1 ones.npy --coils ones.npy")]
    [InlineData("has no --coefficients", "solve dct:4x8:1 ones.npy --basis auto --coefficients")]
    [InlineData("--method zap does not go", "solve dct:4x8:1 ones.npy --basis auto --method zap")]
    [InlineData("--joint does not go", "solve dct:4x8:1 ones.npy --basis auto --joint")]
    public void Bad_input_is_named(string cause, string command)
    {
        _folder.Write("nan.npy", Draw(4, 6, _ => double.NaN));
        _folder.Write("infinite.npy", Draw(4, 6, i => 1.0 / i));
        _folder.Write("ones.npy", Draw(4, 6, _ => 1));
        _folder.Write("zeros.npy", Draw(4, 6, _ => 0));
        _folder.Write("coils.npy", Draw(2, 24, _ => 1) with { Depth = 6 });
        _folder.Write("holed.npy", Draw(2, 24, i => i == 3 ? double.NaN : 1) with { Depth = 6 });

        _folder.Run(command).AssertRefused(cause);
    }

    public void Dispose() => _folder.Dispose();

    private static DenseArray Draw(int rows, int columns, Func<int, double> entry) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(entry)]);
}
