using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpSparse.Cli.Reports;
using HpSparse.Cli.Tests.Support;
using HpSparse.Cli.Verbs;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>Measurements that are lost, weighted, wild or clipped.</summary>
public sealed class DamageTests : IDisposable
{
    private const string Matrix = "gaussian:80x64:1", Solve = $"solve {Matrix} y.npy -o s.npy";
    private const int Rows = 80;
    private const double Noise = 0.001, Close = 10 * Noise;

    private readonly Folder _folder = new();

    [Theory]
    [InlineData(1, 1, "")]
    [InlineData(1, 1, " --method omp")]
    [InlineData(1, 2, " --precision single")]
    [InlineData(3, 1, " --threads 2")]
    [InlineData(3, 2, " --joint")]
    public void Each_problem_loses_its_own_rows(int problems, int parts, string flags)
    {
        DenseArray truth = Truth(problems, parts);
        Measure(truth, (row, problem, value) => (row + problem) % 5 == 0 ? double.NaN : value);

        Outcome outcome = _folder.Run($"{Solve} --missing --truth x.npy --plot f.svg{flags}").AssertExit(0);

        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
        Assert.Matches($@"\nLost +{16 * problems} of {Rows * problems} measurements\n", outcome.Output);
        Assert.DoesNotContain("NaN", outcome.Output + File.ReadAllText(_folder["f.svg"]));
    }

    [Theory]
    [InlineData(1, 1, "")]
    [InlineData(1, 2, " --precision single")]
    [InlineData(3, 1, "")]
    [InlineData(3, 2, " --joint")]
    public void Each_result_lists_its_own_outliers(int problems, int parts, string flags)
    {
        DenseArray truth = Truth(problems, parts);
        Measure(truth, (row, problem, value) => row == 0 ? double.NaN : row == 7 + problem || row == 60 ? value + 5 : value);

        JsonArray results = Results($"{Solve} --missing --outliers{flags}");

        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
        Assert.Equal(Enumerable.Range(7, problems).Select(row => new[] { row, 60 }), results.Select(OutliersOf));
    }

    [Fact]
    public void The_summary_tells_what_was_lost_clipped_and_wild()
    {
        DenseArray truth = Truth(1, 1);
        DenseArray y = Measure(
            truth, (row, _, value) => row < 4 ? double.NaN : row is 9 or 20 ? -0.3 * Math.Sign(value) : Math.Clamp(value, -0.6, 0.6));

        string summary = _folder.Run($"{Solve} --missing --outliers --clipped 0.6").AssertExit(0).Output;

        int clipped = y.Values.Count(value => Math.Abs(value) == 0.6);
        Assert.InRange(clipped, 5, 25);
        Assert.Matches($"\nLost +4 of 80 .*\nClipped +{clipped} of 80 .*, at 0.6\nOutliers +2 of 80 .*: 9, 20, counted from 0\n", summary);
        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
    }

    [Fact]
    public void Whole_measurements_are_said_to_be_whole()
    {
        double peak = Measure(Truth(1, 1), (_, _, value) => value).Values.Max(Math.Abs);

        string summary = _folder.Run($"{Solve} --missing --outliers --clipped 9").AssertExit(0).Output;

        string largest = peak.ToString(CultureInfo.InvariantCulture);
        Assert.Matches($"\nLost +none of 80 .*\nClipped +none of 80 .*; the largest is {largest}\nOutliers +none of 80 ", summary);
        Assert.DoesNotMatch("Lost|Clipped|Outliers", _folder.Run(Solve).Output);
        Assert.False(Results(Solve)[0]!.AsObject().ContainsKey("outliers"));
    }

    /// <summary>In single precision 0.35 rounds down, and must still reach its level.</summary>
    [Theory]
    [InlineData(1, "")]
    [InlineData(1, " --precision single")]
    [InlineData(2, "")]
    public void A_clipped_value_stands_for_any_beyond_it(int parts, string flags)
    {
        DenseArray truth = Truth(1, parts);
        Measure(truth, (_, _, value) => Math.Clamp(value, -0.35, 0.35));

        _folder.Run($"{Solve} --clipped 0.35{flags}").AssertExit(0);

        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
    }

    /// <summary>A third of the rows have 300 times the noise, and one of weight 0 holds what no float can.</summary>
    [Theory]
    [InlineData(1, 1, "")]
    [InlineData(1, 1, " --method omp")]
    [InlineData(3, 1, " --precision single")]
    [InlineData(3, 3, "")]
    [InlineData(3, 1, " --joint")]
    [InlineData(3, 3, " --joint")]
    public void Weights_are_for_each_problem_or_for_all(int problems, int columns, string flags)
    {
        var random = new Random(1);
        double Weight(int row, int problem) => row == 2 ? 0 : (row + (problem % columns)) % 3 == 0 ? 1 / 9e4 : 1;
        DenseArray truth = Truth(problems, 1);
        Measure(truth, (row, problem, value) => row == 2 ? 1e300 : value + (Weight(row, problem) < 1 ? random.NextDouble() - 0.5 : 0));
        _folder.Write("w.csv", Table(Rows, columns, 1, Weight));

        string summary = _folder.Run($"{Solve} --weights w.csv{flags}").AssertExit(0).Output;

        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
        Assert.Matches($@"(?s)\nLost +{problems} of .*\nNoise [^\n]*e-[34] in a measurement of weight 1", summary);
    }

    [Fact]
    public void Joint_signals_get_the_residual_and_the_intercept_of_their_good_rows()
    {
        Measure(Truth(2, 1), (row, problem, value) => row % 4 == problem ? double.NaN : value + problem + (row == 7 ? 50 : 3));

        JsonArray results = Results($"{Solve} --joint --intercept --missing --outliers");

        Assert.Equal([3.0, 4.0], results.Select(result => Math.Round((double)result!["intercept"]!, 2)));
        Assert.All(results, result => Assert.InRange((double)result!["relativeResidual"]!, Noise, 6 * Noise));
    }

    [Fact]
    public void Joint_signals_leave_clipped_values_out_of_their_residual()
    {
        Measure(Truth(2, 1), (_, _, value) => Math.Clamp(value, -0.35, 0.35));

        JsonArray results = Results($"{Solve} --joint --clipped 0.35");

        Assert.All(results, result => Assert.InRange((double)result!["relativeResidual"]!, Noise, Close));
    }

    [Theory]
    [InlineData("dct")]
    [InlineData("fourier")]
    public void A_basis_takes_them(string basis)
    {
        bool isDct = basis == "dct";
        DenseArray truth = Table(64, 1, 1, (t, _) => Math.Cos(Math.PI * 6 * (t + (isDct ? 0.5 : 0)) / 64));
        Measure(truth, (row, _, value) => row % 5 == 0 ? double.NaN : row == 33 ? 40 : value);

        Assert.Equal([33], OutliersOf(Results($"{Solve} --basis {basis} --missing --outliers")[0]));

        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
    }

    [Fact]
    public void A_picture_is_drawn_from_what_is_left()
    {
        const string Sensing = "dct:768x1024:1";
        DenseArray truth = Table(32, 32, 1, (row, column) => row > 10 && column > 16 ? 2 : 1);
        _folder.Write("x.npy", truth);
        _folder.Run($"measure {Sensing} x.npy --shape 32x32 -o y.npy").AssertExit(0);
        DenseArray y = _folder.Read("y.npy");
        _folder.Write("y.npy", Table(y.Rows, 1, 1, (row, _) => row % 6 == 0 ? double.NaN : y.Values[row]));

        _folder.Run($"solve {Sensing} y.npy --shape 32x32 --basis auto --missing -o s.npy --plot f.svg").AssertExit(0);

        Planted.AssertClose(truth, _folder.Read("s.npy"), Close);
        Assert.Contains("Start", File.ReadAllText(_folder["f.svg"]));
    }

    [Fact]
    public void The_start_that_a_plot_shows_takes_a_clipped_value_at_its_level()
    {
        var matrix = new MatrixSource("A", Generator.Parse("dct:192x256:1"), file: null);
        SolveModel model = new ModelDescription { Basis = BasisKind.Auto, Shape = new(16, 16) }.ToModel(matrix, 1, isComplex: false);
        DenseArray y = Table(1, 192, 1, (_, row) => row == 7 ? 1e6 : Math.Sin(row * row));
        var damage = new Damage(new(AllowsMissing: false, HasWeights: false, AllowsOutliers: false, ClipLevel: 1), model, y, []);

        Solution solution = Solving<double>.Solve(new(model, "y", damage) { ShowsStart = true }, new(TextWriter.Null, TextWriter.Null));

        Assert.InRange(solution.Start!.Values.Max(Math.Abs), 0.1, 10);
    }

    [Theory]
    [InlineData(false, "--outliers")]
    [InlineData(true, "--outliers")]
    [InlineData(false, "--weights w.npy")]
    [InlineData(true, "--weights w.npy")]
    public void K_space_goes_by_places_in_its_grid(bool isComplete, string flags)
    {
        var random = new Random(1);
        DenseArray grid = KSpaceOfSpike(coils: 1);
        for (int point = 0; point < grid.Count; point++)
        {
            grid.Values[2 * point] += isComplete || point % 7 != 0 ? Noise * (random.NextDouble() - 0.5) : double.NaN;
        }

        grid.At(3, 5)[0] = 30;
        _folder.Write("k.npy", grid);
        _folder.Write("w.npy", Table(16, 16, 1, (row, column) => (row, column) == (3, 5) ? 0 : 1));

        JsonNode? result = Results($"solve fourier k.npy --basis haar -o s.npy {flags}")[0];

        AssertSpike();
        Assert.Equal(flags == "--outliers" ? [(3 * 16) + 5] : null, result!["outliers"]?.Deserialize<int[]>());
        Assert.InRange((double)result["noiseLevel"]!, Noise / 10, Noise);
    }

    [Fact]
    public void One_coil_may_lose_a_point_and_all_may_share_their_weights()
    {
        DenseArray grid = KSpaceOfSpike(coils: 2);
        (grid.Values[2 * 300], grid.Values[2 * 20], grid.Values[2 * (256 + 20)]) = (double.NaN, 30, 30);
        _folder.Write("k.npy", grid);
        _folder.Write("c.npy", Table(2, 256, 1, (_, _) => 1) with { Depth = 16 });
        _folder.Write("w.cfl", Table(16, 16, 1, (row, column) => (row, column) == (1, 4) ? 0 : 1));
        _folder.Write("v.csv", "1\n1\n");
        const string Command = "solve fourier k.npy --coils c.npy --basis haar -o s.npy --weights";

        _folder.Run($"{Command} w.cfl").AssertRefused("point 45 is NaN for some coils only. All coils must sample the same points. If");
        _folder.Run($"{Command} v.csv --missing").AssertRefused("2x16x16, or 16x16 for all");
        Assert.Matches("\nLost +3 of 512 ", _folder.Run($"{Command} w.cfl --missing").AssertExit(0).Output);
        AssertSpike();
    }

    [Theory]
    [InlineData("samples")]
    [InlineData("t.csv:samples")]
    public void A_table_may_hold_its_weights_and_have_gaps(string weights)
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 60).Select(row =>
        {
            (double a, double b) = (random.NextDouble(), random.NextDouble());
            double y = (2 * a) + (row < 10 ? 9 : row == 40 ? -30 : 0) + (0.01 * (random.NextDouble() - 0.5));
            return FormattableString.Invariant($"{(row < 10 ? 0 : row)},{(row is 20 or 21 ? "" : a)},{(row == 21 ? "NA" : y)},{b}");
        });
        _folder.Write("t.csv", string.Join('\n', rows.Prepend("samples,a,y,b")));

        Outcome outcome = _folder.Run($"solve t.csv --target y --weights {weights} --missing --outliers --json --plot f.svg").AssertExit(0);

        JsonNode result = outcome.Json["results"]![0]!;
        Assert.Equal(
            [("a", 2), ("b", 0)],
            result["entries"]!.AsArray().Select(entry => ((string)entry!["name"]!, Math.Round((double)entry["value"]!, 2))));
        Assert.Equal([40], OutliersOf(result));
        Assert.Contains("lost 1 row to gaps in the column 'a'", outcome.Error);
        Assert.DoesNotContain("NaN", File.ReadAllText(_folder["f.svg"]));
    }

    [Fact]
    public void A_column_of_another_file_stays_in_the_table()
    {
        _folder.Write("t.csv", "a,w,y\n1,2,5\n4,1,6\n2,5,12\n3,3,9\n");
        _folder.Write("w.csv", "w\n1\n2\n1\n1\n");

        Assert.Equal(2, (int)_folder.Run("solve t.csv --target y --weights w.csv --json").Json["columns"]!);
    }

    [Theory]
    [InlineData("gap.npy", "every entry must be a finite number. If the measurement is lost, add --missing.")]
    [InlineData("blank.csv", "If what is empty there is lost, add --missing.")]
    [InlineData("short.csv --missing", "Write NaN for each lost measurement.")]
    [InlineData("y.csv --weights gap.npy", "gap.npy: row 2, column 1 is NaN")]
    [InlineData("y.csv --weights gap.npy --missing", "gap.npy: the weight of measurement 2 is missing")]
    [InlineData("two.csv --weights negative.csv", "negative.csv: the weight of measurement 3 of problem 2 is -1; it must be")]
    [InlineData("two.csv --weights short.csv", "is 2x1; it must have a weight for each of the 3 measurements: 3x2 as they are")]
    [InlineData("two.csv --weights wide.csv", "Its transpose would fit.")]
    [InlineData("y.csv --weights complex.csv", "complex.csv: the weights are complex")]
    [InlineData("y.csv --weights huge.csv --precision single", "the weights: its largest entry, 1E+300, is out of range")]
    [InlineData("y.csv --weights huge.csv -o huge.csv", "already reads or writes that file")]
    [InlineData("dead.csv --missing", "dead.csv: nothing is left to solve from in problem 2: of 3 measurements, 3 lost")]
    [InlineData("dead.csv --missing --joint", "nothing is left to solve from in signal 2")]
    [InlineData("gap.npy --missing --clipped 1", "to solve from: of 3 measurements, 1 lost or of weight 0, 2 clipped at 1.")]
    [InlineData("gap.npy --missing --clipped 2 --intercept", "1 clipped at 2, 1 taken by the intercept.")]
    [InlineData("complex.csv --clipped 1", "3 clipped at 1.")]
    [InlineData("y.csv --clipped 0", "--clipped is '0'; it must be a number above 0")]
    [InlineData("y.csv --missing --method zap", "--missing does not apply to --method zap, which takes no lost measurements. Use")]
    [InlineData("y.csv --weights y.csv --method lms", "takes no weights. Use --method auto or omp.")]
    [InlineData("y.csv --outliers --method omp", "--outliers does not apply to --method omp, which takes no outliers. Use --method auto.")]
    [InlineData("y.csv --clipped 1 --method omp", "--clipped does not apply to --method omp")]
    public void Bad_input_is_refused_with_its_cause_and_place(string arguments, string cause)
    {
        _folder.Write("gap.npy", DenseArray.Flat([1.5, double.NaN, 2]));
        _folder.Write("y.csv", "1.5\n2\n1\n");
        _folder.Write("blank.csv", "1.5\n\n1\n");
        _folder.Write("short.csv", "# volts\n1.5\n1\n");
        _folder.Write("two.csv", "1.5,2\n3,1\n1,4\n");
        _folder.Write("negative.csv", "1.5,2\n3,1\n1,-1\n");
        _folder.Write("wide.csv", "1.5,2,1\n3,1,1\n");
        _folder.Write("complex.csv", "1\n1+2j\n1\n");
        _folder.Write("huge.csv", "1\n1e300\n1\n");
        _folder.Write("dead.csv", "1.5,NA\n3,NA\n1,NA\n");

        _folder.Run($"solve gaussian:3x5:1 {arguments}").AssertRefused(cause);
    }

    [Theory]
    [InlineData("a,w,y\n1,2,3\n4,5,NA\n", "", "If the measurement is lost, add --missing.")]
    [InlineData("a,weight,y\n1,2,3\n4,5,7\n", " --weights weigth", "--weights names no file: it has no column 'weigth'. Did you")]
    [InlineData("a,w,y\n1,2,3\n4,5,7\n", " --weights y", "'y' is both --target and --weights")]
    [InlineData("w,y\n2,3\n1,7\n", " --weights w", "'y' is its only column of numbers beside the weights")]
    [InlineData("a,w,y\n1,2,3\n4,-5,7\n", " --weights w", "t.csv: the weight of measurement 2 is -5")]
    [InlineData("a,b,y\n1,,3\n4,,7\n", " --missing", "the column 'b' has no number")]
    [InlineData("a,y,b\n1,3,\n4,7,\n", " --missing", "the column 'b' has no number")]
    public void A_faulty_table_is_refused_with_its_cause(string table, string flags, string cause)
    {
        _folder.Write("t.csv", table);

        _folder.Run($"solve t.csv --target y{flags}").AssertRefused(cause);
    }

    [Fact]
    public void A_lost_measurement_needs_no_weight()
    {
        _folder.Write("y.csv", "2\n\n2\n");
        _folder.Write("w.csv", "1\nNA\n1\n");
        _folder.Write("a.csv", "1\n1\n1\n");

        _folder.Run("solve a.csv y.csv --weights w.csv --missing -o s.npy").AssertExit(0);

        Assert.Equal(2, _folder.Read("s.npy").Values[0], 1e-9);
    }

    public void Dispose() => _folder.Dispose();

    private static int[] OutliersOf(JsonNode? result) => result!["outliers"].Deserialize<int[]>()!;

    private static DenseArray Table(int rows, int columns, int parts, Func<int, int, double> entry) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns * parts).Select(i => entry(i / parts / columns, i / parts % columns))])
        {
            Parts = parts,
        };

    /// <summary>All signals have the same four entries, so that they may be joint.</summary>
    private static DenseArray Truth(int problems, int parts) =>
        Table(64, problems, parts, (row, problem) => row % 16 == 5 ? 1 + Math.Abs(Math.Sin(row + problem)) : 0);

    /// <summary>That of a picture of 16×16 whose middle pixel is 16, and the others 0.</summary>
    private static DenseArray KSpaceOfSpike(int coils) => coils == 1
        ? Table(16, 16, 1, (_, _) => 1).Widen(2)
        : Table(coils, 256, 1, (_, _) => 1).Widen(2) with { Depth = 16 };

    private void AssertSpike() =>
        Planted.AssertClose(Table(16, 16, 1, (row, column) => (row, column) == (8, 8) ? 16 : 0).Widen(2), _folder.Read("s.npy"), Close);

    private JsonArray Results(string command) => _folder.Run($"{command} --json").AssertExit(0).Json["results"]!.AsArray();

    /// <summary>Writes noisy measurements, whose parts have gone through <paramref name="damage"/> with its row and problem.</summary>
    private DenseArray Measure(DenseArray truth, Func<int, int, double, double> damage)
    {
        _folder.Write("x.npy", truth);
        _folder.Run(FormattableString.Invariant($"measure {Matrix} x.npy --noise {Noise} --seed 1 -o y.npy")).AssertExit(0);
        DenseArray y = _folder.Read("y.npy");
        y = y with { Values = [.. y.Values.Select((value, i) => damage(i / y.Parts / y.Columns, i / y.Parts % y.Columns, value))] };
        _folder.Write("y.npy", y);
        return y;
    }
}
