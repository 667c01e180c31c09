using System.Text.Json.Nodes;
using System.Xml.Linq;
using HpSparse.Cli.Reports;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Tests.Commands;

public sealed class SolveTests : IDisposable
{
    private const string Gaussian = "gaussian:48x128:3";

    private readonly Folder _folder = new();

    [Theory]
    [InlineData("auto", "double", 1e-12)]
    [InlineData("auto", "single", 1e-5)]
    [InlineData("omp", "double", 1e-12)]
    [InlineData("zap", "double", 0.02)]
    [InlineData("lms", "single", 0.02)]
    [InlineData("nlms", "double", 0.02)]
    [InlineData("efwlms", "double", 0.02)]
    public void Each_method_recovers_what_was_measured(string method, string precision, double tolerance)
    {
        DenseArray signal = Planted.Sparse(128);
        JsonNode json = Solve(Gaussian, signal, "--method", method, "--precision", precision, "--json").AssertExit(0).Json;

        Planted.AssertClose(signal, _folder.Read("s.npy"), tolerance);
        Assert.True(_folder.Read("s.npy").IsFlat);
        Assert.Equal((method, 48, 128), ((string?)json["method"], (int)json["rows"]!, (int)json["columns"]!));
        Assert.InRange((double)Assert.Single(json["results"]!.AsArray())!["relativeResidual"]!, 0, tolerance);
    }

    [Theory]
    [InlineData("bernoulli:48x128:1")]
    [InlineData("dct:48x128:1")]
    [InlineData("HADAMARD:48x128:18446744073709551615")]
    public void A_batch_keeps_one_problem_in_each_column_on_any_number_of_threads(string matrix)
    {
        DenseArray signals = Planted.Sparse(128, count: 5);
        JsonArray results = Solve(matrix, signals, "--json").AssertExit(0).Json["results"]!.AsArray();
        DenseArray alone = _folder.Read("s.npy");
        Solve(matrix, signals, "--threads", "3").AssertExit(0);

        Planted.AssertClose(signals, alone, 1e-9);
        Assert.Equal(alone.Values, _folder.Read("s.npy").Values);
        Assert.Equal(Enumerable.Repeat("Exact", 5), results.Select(result => (string?)result!["status"]));
    }

    [Fact]
    public void A_row_gives_a_row()
    {
        DenseArray row = Planted.Sparse(128).Transpose();
        Solve(Gaussian, row).AssertExit(0);
        Planted.AssertClose(row, _folder.Read("s.npy"), 1e-12);
    }

    [Fact]
    public void A_basis_gives_the_signal_or_its_coefficients()
    {
        var step = DenseArray.Flat([.. Enumerable.Range(0, 128).Select(index => index < 8 ? 1.0 : 0)]);
        Solve(Gaussian, step, "--basis", "haar").AssertExit(0);
        Planted.AssertClose(step, _folder.Read("s.npy"), 1e-12);

        Solve(Gaussian, step, "--basis", "haar", "--coefficients").AssertExit(0);
        Planted.AssertClose(DenseArray.Flat([Math.Sqrt(8), .. new double[127]]), _folder.Read("s.npy"), 1e-12);
    }

    [Fact]
    public void An_image_goes_from_png_to_png()
    {
        const string Matrix = "hadamard:1024x2048:5";
        var image = new DenseArray(32, 64, [.. Enumerable.Range(0, 2048).Select(index => index < 512 && index % 64 < 20 ? 200.0 : 0)]);
        Outcome.Of("measure", Matrix, _folder.Write("x.png", image), "-o", _folder["y.csv"]).AssertExit(0);
        Outcome.Of("solve", Matrix, _folder["y.csv"], "--shape", "32x64", "--basis", "haar", "-o", _folder["s.png"], "--truth",
            _folder["x.png"], "--plot", _folder["p.svg"])
            .AssertExit(0);

        Planted.AssertClose(image, _folder.Read("s.png"), 0);
        Assert.Equal(2, XDocument.Load(_folder["p.svg"]).Descendants().Count(element => element.Name.LocalName == "image"));
    }

    [Fact]
    public void The_ecg_example_prints_its_snr_and_draws_a_plot()
    {
        string examples = Path.Join(AppContext.BaseDirectory, "Examples");
        (string signal, string measurements) = (Path.Join(examples, "signal.csv"), Path.Join(examples, "measurements.csv"));
        string[] command =
            ["solve", "bernoulli:384x1024:7", measurements, "--basis", "db4", "--truth", signal, "--plot", _folder["ecg.svg"]];
        double ratio = (double)Outcome.Of([.. command, "--json"]).AssertExit(0).Json["results"]![0]!["snrDb"]!;

        Assert.InRange(ratio, 22, 40);
        Assert.Contains($"{ratio:F1} dB against the truth", Outcome.Of(command).Output);
        Assert.Superset(new HashSet<string> { "Truth", "Estimate", "Convergence" },
            XDocument.Load(_folder["ecg.svg"]).Descendants().Select(element => element.Value).ToHashSet());
    }

    [Fact]
    public void Every_flag_reaches_the_solver()
    {
        Solve(
            Gaussian, Planted.Sparse(128), "--method", "efwlms", "--paper", "--alpha", "7", "--kappa", "1e-5", "--mu", "0.05", "--window",
            "3",
            "--forgetting", "0.6", "--attractor", "rational", "--tolerance", "0", "--max-iterations", "1e2").AssertExit(3);
        EfwLmsOptions options = EfwLmsOptions.Paper with
        {
            Alpha = 7,
            Kappa = 1e-5,
            Mu = 0.05,
            Window = 3,
            Forgetting = 0.6,
            Attractor = Attractor.Rational,
            Tolerance = 0,
            MaxIterations = 100,
        };
        double[] expected = new double[128];
        new EfwLmsSolver<double>(SensingOperator.Gaussian<double>(48, 128, 3), options).Solve(_folder.Read("y.npy").Values, expected);

        Assert.Equal(expected, _folder.Read("s.npy").Values);
    }

    [Theory]
    [InlineData(2, "--method", "omp", "--sparsity", "2")]
    [InlineData(2, "--sparsity", "2")]
    [InlineData(0, "--method", "omp", "--noise", "100")]
    [InlineData(4, "--method", "zap", "--refit")]
    public void What_is_known_decides_the_support(int support, params string[] flags)
    {
        JsonNode json = Solve(Gaussian, Planted.Sparse(128), [.. flags, "--json"]).AssertExit(0).Json;
        Assert.Equal(support, (int)json["results"]![0]!["supportSize"]!);
    }

    [Theory]
    [InlineData("IterationLimit", "--method", "zap", "--max-iterations", "2")]
    [InlineData("TimeLimit", "--time-limit", "0")]
    [InlineData("Diverged", "--method", "lms", "--mu", "50")]
    public void An_unsolved_problem_exits_with_3_and_still_writes(string status, params string[] flags)
    {
        JsonNode json = Solve(Gaussian, Planted.Sparse(128), [.. flags, "--json", "--plot", _folder["p.svg"], "--truth", _folder["x.npy"]])
            .AssertExit(3).Json;
        Assert.Equal(status, (string?)json["results"]![0]!["status"]);
        Assert.Equal("128x1", _folder.Read("s.npy").Shape);
    }

    [Fact]
    public void An_interrupted_solve_exits_with_3_and_still_writes()
    {
        string[] command = ["solve", Gaussian, _folder.Write("y.npy", Planted.Sparse(48)), "-o", _folder["s.npy"]];
        Assert.Contains("Cancelled", Outcome.Of(command, interrupted: true).AssertExit(3).Output);
        Assert.Equal("128x1", _folder.Read("s.npy").Shape);
    }

    [Fact]
    public void Json_has_null_where_a_ratio_is_undefined()
    {
        JsonNode json = Solve(Gaussian, DenseArray.Flat(new double[128]), "--truth", _folder["x.npy"], "--plot", _folder["p.svg"], "--json")
            .AssertExit(0).Json;
        Assert.Equal(
            """{"status":"Exact","iterations":0,"relativeResidual":0,"supportSize":0,"noiseLevel":0,"estimatedError":0,"snrDb":null}""",
            json["results"]![0]!.ToJsonString());
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("omp")]
    public void An_intercept_is_fitted_and_reported(string method)
    {
        DenseArray signal = Planted.Sparse(128);
        Solve(Gaussian, signal).AssertExit(0);
        string y = _folder.Write("y.npy", DenseArray.Flat([.. _folder.Read("y.npy").Values.Select(value => value + 7)]));

        JsonNode result =
            Outcome.Of("solve", Gaussian, y, "--intercept", "--method", method, "-o", _folder["s.npy"], "--json").Json["results"]![0]!;

        Planted.AssertClose(signal, _folder.Read("s.npy"), 1e-10);
        Assert.Equal(7, (double)result["intercept"]!, 1e-10);
        Outcome.Of("solve", Gaussian, y, "--intercept", "--method", "zap").AssertRefused("--intercept");
    }

    [Fact]
    public void The_estimated_error_is_reported_and_a_large_one_is_warned_of()
    {
        var random = new Random(1);
        var dense = DenseArray.Flat([.. Enumerable.Range(0, 128).Select(_ => random.NextDouble() - 0.5)]);

        Outcome easy = Solve(Gaussian, Planted.Sparse(128), "--json"), hopeless = Solve(Gaussian, dense, "--json");

        Assert.InRange((double)easy.Json["results"]![0]!["estimatedError"]!, 0, 1e-14);
        Assert.Empty(easy.Error);
        Assert.InRange((double)hopeless.Json["results"]![0]!["estimatedError"]!, 0.5, 1);
        Assert.StartsWith("warning: ", hopeless.Error);
        Assert.Null(Solve(Gaussian, dense, "--json", "--method", "zap").Json["results"]![0]!["estimatedError"]);
    }

    [Theory]
    [InlineData("1,0\n1,0\n1,0\n1,0\n", "1\n-1\n1\n-1\n", "nothing was found")]
    [InlineData("1,1,0,0\n0,0,1,0\n0,0,0,1\n", "1\n0\n0\n", "another signal")]
    public void A_solved_problem_that_says_little_is_warned_of(string matrix, string measurements, string warning)
    {
        Outcome outcome = Outcome.Of("solve", _folder.Write("a.csv", matrix), _folder.Write("y.csv", measurements)).AssertExit(0);

        Assert.Contains(warning, outcome.Error);
    }

    [Fact]
    public void A_fit_among_twin_columns_says_that_its_error_is_unknown()
    {
        _folder.Write("a.csv", "1,1.01,0\n2,2,1\n3,2.99,-1\n4,4,1\n5,5.01,0\n6,6,-1\n");
        _folder.Write("y.csv", "1.1\n1.9\n3.2\n3.9\n5\n6.1\n");

        Outcome outcome = _folder.Run("solve a.csv y.csv --method omp").AssertExit(0);

        Assert.Matches("\nError +unknown\n", outcome.Output);
        Assert.Matches("^warning: the error cannot be estimated.* leave out --method", outcome.Error);
        Assert.Empty(_folder.Run("solve a.csv y.csv --method zap").Error);
    }

    [Fact]
    public void A_range_of_errors_says_how_many_problems_it_leaves_out()
    {
        _folder.Write("a.csv", "1,1,0,0\n0,0,1,0\n0,0,0,1\n");
        _folder.Write("y.csv", "1 0\n0 0\n0 0\n");

        Assert.Contains("estimated; unknown for 1 of 2 problems", _folder.Run("solve a.csv y.csv --method omp").AssertExit(0).Output);
    }

    [Theory]
    [InlineData(0.9, "nothing was found")]
    [InlineData(0.1, "the estimate may be off by about 98%")]
    public void An_estimate_that_fits_is_a_find_though_no_entry_is_likely(double residual, string warning)
    {
        var result =
            new SolveResult { Status = SolveStatus.Converged, SupportSize = 0, RelativeResidual = residual, EstimatedError = 0.98 };

        Assert.StartsWith(warning, Assert.Single(SolveWarnings.Of([result], columns: 400, Method.Auto)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_problem_on_a_wide_matrix_is_plotted_with_or_without_set_up(bool isCrowded)
    {
        var random = new Random(1);
        var signal =
            DenseArray.Flat([.. Enumerable.Range(0, 400).Select(i => i % (isCrowded ? 11 : 50) == 0 ? random.NextDouble() - 0.5 : 0)]);

        JsonNode json = Solve("gaussian:100x400:1", signal, "--json", "--plot", _folder["p.svg"]).AssertExit(0).Json;

        Planted.AssertClose(signal, _folder.Read("s.npy"), 1e-12);
        Assert.True((double)json["prepareSeconds"]! > 0 && (double)json["solveSeconds"]! > 0);
    }

    private Outcome Solve(string matrix, DenseArray signals, params string[] flags)
    {
        Outcome.Of("measure", matrix, _folder.Write("x.npy", signals), "-o", _folder["y.npy"]).AssertExit(0);
        return Outcome.Of(["solve", matrix, _folder["y.npy"], "-o", _folder["s.npy"], .. flags]);
    }
}
