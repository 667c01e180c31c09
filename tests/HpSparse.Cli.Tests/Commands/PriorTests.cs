using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>Complex, non-negative and joint signals, from file to file.</summary>
public sealed class PriorTests : IDisposable
{
    private const string Real = "gaussian:40x96:1";

    private readonly Folder _folder = new();

    private static DenseArray ComplexSignal => DenseArray.Flat(Planted.Sparse(192).Values, parts: 2);

    private string ComplexMatrix => _folder.Write("a.npy", new DenseArray(40, 96, Draw(2 * 40 * 96)) { Parts = 2 });

    [Theory]
    [InlineData(true, "--method", "auto")]
    [InlineData(true, "--method", "omp", "--precision", "single")]
    [InlineData(false, "--method", "zap", "--refit")]
    public void Complex_data_gives_a_complex_answer(bool isMatrixComplex, params string[] flags)
    {
        Outcome outcome = Solve(isMatrixComplex ? ComplexMatrix : Real, ComplexSignal, [.. flags, "--plot", _folder["p.svg"]]);

        Assert.Equal("Exact", (string?)outcome.Json["results"]![0]!["status"]);
        Assert.InRange((double?)outcome.Json["results"]![0]!["snrDb"] ?? 400, 100, 400);
        Assert.Contains("Magnitude", File.ReadAllText(_folder["p.svg"]));
    }

    [Theory]
    [InlineData("--real")]
    [InlineData("--nonnegative")]
    public void A_real_signal_comes_back_real(string flag) =>
        Solve(ComplexMatrix, DenseArray.Flat([.. Planted.Sparse(96).Values.Select(Math.Abs)]), flag);

    [Theory]
    [InlineData("fourier", 1)]
    [InlineData("fourier", 2)]
    [InlineData("dct", 2)]
    public void Tones_come_back_in_a_basis(string basis, int parts)
    {
        double Sample(int index) => basis == "dct"
            ? (1 + (index % 2)) * double.CosPi(7 * ((index / 2) + 0.5) / 96)
            : double.CosPi((2.0 * 7 * (index / parts) / 96) + 0.3 - (index % parts / 2.0));
        Solve(Real, DenseArray.Flat([.. Enumerable.Range(0, 96 * parts).Select(Sample)], parts), "--basis", basis);
    }

    [Fact]
    public void Joint_signals_each_get_a_result_with_their_own_intercept()
    {
        var signals = new DenseArray(96, 5, [.. Draw(96 * 5).Select((value, index) => index / 5 % 4 == 0 ? value : 0)]);
        Outcome.Of("measure", Real, _folder.Write("x.npy", signals), "-o", _folder["y.npy"]).AssertExit(0);
        DenseArray y = _folder.Read("y.npy");
        _folder.Write("y.npy", y with { Values = [.. y.Values.Select((value, index) => value + (index % 5))] });

        Outcome outcome =
            Outcome.Of("solve", Real, _folder["y.npy"], "--joint", "--intercept", "--json", "-o", _folder["s.npy"]).AssertExit(0);

        Planted.AssertClose(signals, _folder.Read("s.npy"), 1e-9);
        Assert.Equal([0, 1, 2, 3, 4], outcome.Json["results"]!.AsArray().Select(result => Math.Round((double)result!["intercept"]!, 9)));
        Assert.All(outcome.Json["results"]!.AsArray(), result => Assert.InRange((double)result!["relativeResidual"]!, 0, 1e-12));
    }

    [Theory]
    [InlineData("does not go with --basis", "--nonnegative", "--basis", "dct")]
    [InlineData("does not apply to --method omp", "--joint", "--method", "omp")]
    [InlineData("--real does not go", "--real", "--basis", "fourier")]
    [InlineData("only real numbers", "--shape", "8x12", "-o", "z.png")]
    [InlineData("already reads or writes", "-o", "y.cfl")]
    public void A_combination_without_a_meaning_is_refused(string cause, params string[] flags)
    {
        _folder.Write("y.cfl", DenseArray.Flat(Draw(80), parts: 2));
        Outcome.Of(["solve", Real, _folder["y"], .. flags.Select(flag => flag.Contains('.') ? _folder[flag] : flag)]).AssertRefused(cause);
    }

    [Fact]
    public void A_complex_channel_is_identified()
    {
        // d(n) = i·x(n − 2).
        double[] x = Draw(2000), d = [0, 0, 0, 0, .. x[..^4].Chunk(2).SelectMany(pair => new[] { -pair[1], pair[0] })];
        string input = _folder.Write("x.npy", DenseArray.Flat(x, parts: 2)), desired = _folder.Write("d.npy", DenseArray.Flat(d, parts: 2));

        Outcome.Of("identify", input, desired, "--taps", "4", "-o", _folder["w.csv"], "--plot", _folder["p.svg"]).AssertExit(0);

        Planted.AssertClose(DenseArray.Flat([0, 0, 0, 0, 0, 1, 0, 0], parts: 2), _folder.Read("w.csv"), 1e-4);
    }

    public void Dispose() => _folder.Dispose();

    private static double[] Draw(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }

    private Outcome Solve(string matrix, DenseArray signal, params string[] flags)
    {
        string truth = _folder.Write("x.csv", signal), y = _folder["y.mat"];
        Outcome.Of("measure", matrix, truth, "-o", y).AssertExit(0);
        Outcome outcome = Outcome.Of(["solve", matrix, y, "-o", _folder["s.npy"], "--truth", truth, "--json", .. flags]).AssertExit(0);
        Assert.Equal(signal.Parts, _folder.Read("s.npy").Parts);
        Planted.AssertClose(signal, _folder.Read("s.npy"), 1e-5);
        return outcome;
    }
}
