using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HpSparse.Cli.Tests.Support;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>A table with names in, and named entries out.</summary>
public sealed class TargetTests : IDisposable
{
    private const string Header = "age,dose,response,weight (kg),pulse", Solve = "solve t.csv --target response --intercept";
    private const int Rows = 100;

    private readonly Folder _folder = new();

    [Fact]
    public void Each_other_column_gets_an_entry_by_name()
    {
        WriteTrial(Header);

        Outcome outcome = _folder.Run($"{Solve} --json -o s.csv --deviation d.csv --probability p.csv").AssertExit(0);

        JsonNode[] entries = AssertFound(outcome, "age", "dose", "weight (kg)", "pulse");
        Assert.Equal([false, true, true, false], entries.Select(entry => (double)entry["probability"]! > 0.5));

        // The noise is a tenth of the spread of the doses and a thousandth of that of the weights, and 100 rows divide it by 10.
        Assert.InRange((double)entries[1]["deviation"]!, 0.008, 0.0125);
        Assert.InRange((double)entries[2]["deviation"]!, 0.00008, 0.000125);
        Assert.Equal(_folder.Read("s.csv").Values, entries.Select(entry => (double)entry["value"]!));
        Assert.Equal(_folder.Read("d.csv").Values, entries.Select(entry => (double)entry["deviation"]!));
        Assert.Equal(_folder.Read("p.csv").Values, entries.Select(entry => (double)entry["probability"]!));
        Assert.Empty(outcome.Error);
    }

    [Theory]
    [InlineData("auto", @" +Deviation +Probability\n +weight \(kg\) +-0\.0[23]\d* +[\d.E-]+ +1\.00\n +dose +[12]\.\d+ +0\.0\d+ +1\.00\n")]
    [InlineData("omp", @"\n +weight \(kg\) +-0\.0[23]\d*\n +dose +[12]\.\d+\n +2 more columns at zero\n")]
    public void The_summary_starts_with_the_likeliest_and_then_the_largest_effect(string method, string rows)
    {
        WriteTrial(Header);

        Assert.Matches($"\nEntries +Column +Value{rows}", _folder.Run($"{Solve} --method {method}").AssertExit(0).Output);
    }

    [Theory]
    [InlineData("--time-limit 0", "x19 +0 +unknown +0.50\n +30 more columns with a probability of at most 0.50; --json lists all")]
    [InlineData("--method zap", "\n +30 more columns with less effect; --json lists all")]
    public void The_summary_of_a_wide_table_is_short(string flags, string end)
    {
        var random = new Random(1);
        string Line(int row) => string.Join(',', Enumerable.Range(0, 51).Select(column => row == 0 ? $"x{column}" : $"{random.Next(999)}"));
        _folder.Write("t.csv", string.Join('\n', Enumerable.Range(0, 61).Select(Line)));

        string summary = _folder.Run($"solve t.csv --target x50 {flags}").Output;

        Assert.Equal(20, Regex.Count(summary, @"\n +x\d+ "));
        Assert.Matches(end, summary);
    }

    [Theory]
    [InlineData("--method omp", null)]
    [InlineData("--time-limit 0", 0.5)]
    public void What_is_not_known_is_null(string flags, double? probability)
    {
        WriteTrial(Header);

        JsonArray entries = _folder.Run($"{Solve} --json {flags}").Json["results"]![0]!["entries"]!.AsArray();

        Assert.Equal(4, entries.Count);
        Assert.All(entries, entry =>
        {
            Assert.Equal(["name", "value", "deviation", "probability"], entry!.AsObject().Select(field => field.Key));
            Assert.Equal((null, probability), ((double?)entry["deviation"], (double?)entry["probability"]));
        });
    }

    [Fact]
    public void Labels_and_text_are_left_out_by_name_and_a_later_time_is_data()
    {
        WriteTrial($"id,sex,{Header},time,site", (row, numbers) => $"{row + 1},{"FM"[row % 2]},{numbers},{row},ward {"ABC"[row % 3]}");

        Outcome outcome = _folder.Run($"{Solve} --json").AssertExit(0);

        AssertFound(outcome, "age", "dose", "weight (kg)", "pulse", "time");
        Assert.Matches(
            "^note: .*column 1, 'id', which labels.*\nnote: .*column 2, 'sex', which.*\nnote: .*'site', which.*\n$", outcome.Error);
    }

    [Theory]
    [InlineData("age,dose,RESPONSE,weight (kg),pulse", "age", "dose", "weight (kg)", "pulse")]
    [InlineData("Response,dose,response,\"weight\n(kg)\",pulse", "Response", "dose", "weight (kg)", "pulse")]
    [InlineData("900,902,response,904,906", "900", "902", "904", "906")]
    [InlineData("A trial\nage,dose,response,weight,pulse\nyears,mg,mm,kg,bpm", "age", "dose", "weight", "pulse")]
    public void Headers_are_taken_as_people_write_them(string header, params string[] names)
    {
        WriteTrial(header);

        AssertFound(_folder.Run($"{Solve} --json").AssertExit(0), names);
    }

    [Theory]
    [InlineData("time,a,b\n2,1,5\n4,2,3\n8,4,1\n10,5,7\n14,7,2\n")]
    [InlineData("time,a,b\n8,4,1\n2,1,5\n14,7,2\n4,2,3\n10,5,7\n")]
    public void A_target_is_data_though_its_name_is_that_of_labels(string table)
    {
        _folder.Write("t.csv", table);

        _folder.Run("solve t.csv --target time -o s.csv").AssertExit(0);

        Planted.AssertClose(new(2, 1, [2, 0]), _folder.Read("s.csv"), 1e-12);
    }

    [Fact]
    public void A_complex_entry_has_an_imaginary_value()
    {
        _folder.Write("t.csv", "a,b,y\n1,5,2-1j\n2,3,4-2j\n4,1,8-4j\n1j,7,1+2j\n");

        JsonNode entry = _folder.Run("solve t.csv --target y --json").AssertExit(0).Json["results"]![0]!["entries"]![0]!;

        Assert.Equal((2, -1), (Math.Round((double)entry["value"]!, 9), Math.Round((double)entry["imaginaryValue"]!, 9)));
        Assert.Matches(" a +2-1j ", _folder.Run("solve t.csv --target y").Output);
    }

    [Theory]
    [InlineData("", "pulse", true)]
    [InlineData(" --intercept", "pulse", false)]
    [InlineData("", "one", false)]
    public void A_fit_without_a_constant_is_remarked_on(string flag, string last, bool isRemarked)
    {
        WriteTrial(
            $"age,dose,response,weight,{last}", (_, numbers) => last == "one" ? $"{numbers[..numbers.LastIndexOf(',')]},0.1" : numbers);

        Outcome outcome = _folder.Run($"solve t.csv --target response{flag}").AssertExit(0);

        Assert.Equal(isRemarked, outcome.Error.Contains("--intercept", StringComparison.Ordinal));
    }

    [Fact]
    public void The_plot_has_a_row_for_each_name()
    {
        WriteTrial(Header.Replace("age", "<age> & sex"));
        _folder.Write("x.csv", "0\n2\n-0.03\n0\n");

        _folder.Run($"{Solve} --plot s.svg --truth x.csv").AssertExit(0);

        string text = XDocument.Load(_folder["s.svg"]).Root!.Value;
        Assert.All(["<age> & sex, ", "dose, 100%", "weight (kg), 100%", "±2 deviations", "Truth"], label => Assert.Contains(label, text));
    }

    [Fact]
    public void A_y_that_is_a_column_of_A_is_pointed_to_the_flag()
    {
        WriteTrial(Header);
        _folder.Write("y.csv", string.Join('\n', _folder.Read("t.csv:response").Values.Select((value, row) => row < Rows - 1 ? value : 0)));

        Assert.Matches("column 3 of the matrix.* --target 'response'", _folder.Run("solve t.csv t.csv:response").AssertExit(0).Error);
        Assert.DoesNotContain("--target", _folder.Run("solve t.csv y.csv").Error);
    }

    [Theory]
    [InlineData("a,b,yield\n1,2,3\n4,5,7\n", "yeild", "it has no column 'yeild'. Did you mean 'yield'?")]
    [InlineData("a,b,yield\n1,2,3\n4,5,7\n", "mass", "it has no column 'mass'. Choose one of 'a', 'b', 'yield'.")]
    [InlineData("y,b,y\n1,2,3\n4,5,7\n", "y", "2 columns are named 'y'")]
    [InlineData("Ab,b,aB\n1,2,3\n4,5,7\n", "ab", "2 columns are named 'ab'")]
    [InlineData("a,a,y\n1,2,3\n4,5,7\n", "y", "2 columns are named 'a'")]
    [InlineData("a,,y\n1,2,3\n4,5,7\n", "y", "the column after 'a' has no name")]
    [InlineData("1.5,2,3\n4,5,7\n", "3", "a table whose header names every column")]
    [InlineData("who,y\nAda,3\nBo,7\n", "y", "'y' is its only column of numbers")]
    [InlineData("a,sex,b\n1,F,3\n4,M,7\n", "sex", "the column 'sex' holds text")]
    [InlineData("a,b,y\n1,2,3\n4,,7\n", "y", "line 3, column 2: the cell is empty")]
    [InlineData("a,b,y\n1,2,3\n4,5,NA\n", "y", "line 3, column 3: 'NA' is not a finite number")]
    [InlineData("a,b,y\nabout 1,2,3\n4,5,7\n2,1,8\n", "y", "line 2, column 1: 'about 1' is not a number")]
    public void A_faulty_table_is_refused_with_its_cause(string table, string target, string cause)
    {
        _folder.Write("t.csv", table);

        _folder.Run($"solve t.csv --target {target} -o s.csv").AssertRefused(cause);

        Assert.Equal(["t.csv"], _folder.Names);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>The second and the third entry have the effects that <see cref="WriteTrial"/> gave them.</summary>
    private static JsonNode[] AssertFound(Outcome outcome, params string[] names)
    {
        JsonNode result = outcome.Json["results"]![0]!;
        JsonNode[] entries = [.. result["entries"]!.AsArray().OfType<JsonNode>()];
        Assert.Equal(Rows, (int)outcome.Json["rows"]!);
        Assert.Equal(names, entries.Select(entry => (string?)entry["name"]));
        Assert.InRange((double)entries[1]["value"]!, 1.96, 2.04);
        Assert.InRange((double)entries[2]["value"]!, -0.0304, -0.0296);
        Assert.InRange((double)result["intercept"]!, 6.9, 7.1);
        return entries;
    }

    /// <summary>Five columns, of which the third is 7 + 2·second − 0.03·fourth, in noise.</summary>
    private void WriteTrial(string header, Func<int, string, string>? line = null)
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, Rows).Select(row =>
        {
            (double age, double dose, double weight, double pulse) = (Draw(), Draw(), 100 * Draw(), Draw());
            double response = 7 + (2 * dose) - (0.03 * weight) + (0.1 * Draw());
            string numbers = FormattableString.Invariant($"{age:F3},{dose:F3},{response:F3},{weight:F3},{pulse:F3}");
            return line?.Invoke(row, numbers) ?? numbers;
        });
        _folder.Write("t.csv", string.Join('\n', rows.Prepend(header)));

        double Draw() => random.NextDouble() - 0.5;
    }
}
