using System.Text;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>Tables that can be read in more than one way, and tables with gaps.</summary>
public sealed class ReadingTests
{
    private const double Gap = double.NaN;

    [Theory]
    [InlineData("0,1,2\n3,4,5\n6,7,8\n", "--header")]
    [InlineData("0\n3\n4\n", "--header")]
    [InlineData("0\n0.5\n1.5\n", "--header")]
    [InlineData("2020,2021\n0.5,1.5\n2.5,3.5\n", "--header")]
    [InlineData("-0,3\n4,5\n", "sep=")]
    [InlineData("1.234,50\n2.345,60\n", "sep=")]
    [InlineData("1,234.5\n2,345.6\n", "sep=")]
    [InlineData("1.234;987\n2.345;12\n", "--decimal")]
    [InlineData("nm,v\n400,1.5\n410,2.5\n420,0.5\n430,1.5\n", "--labels")]
    [InlineData("time,v\n58.5,1.5\n59.5,2.5\n0.5,0.5\n", "--labels")]
    [InlineData("V1 V2\n17 1.5 2.5\n4 3.5 4.5\n", "--labels")]
    public void Where_two_readings_remain_both_are_named_with_the_way_to_choose(string text, string way)
    {
        string message = Assert.Throws<InputException>(() => Read(text, Role.Signal)).Message;
        Assert.Matches($"can be read in two ways. Either .*{way}.* Or .*{way}", message);
    }

    [Theory]
    [InlineData("0,1,2\n3,4,5\n", 1, 3, 4, 5)]
    [InlineData("0,1,2\n3,4,5\n", 2, 0, 1, 2, 3, 4, 5)]
    [InlineData("0,1,2\n0.5,1.5,2.5\n", 2, 0, 1, 2, 0.5, 1.5, 2.5)]
    [InlineData("0\n3\n4\n", 2, 3, 4)]
    [InlineData("y = 0.5\n1.5\n", 2, 0.5, 1.5)]
    [InlineData("y = 0.5\n1.5\n", 1, 1.5)]
    public void The_shape_that_is_needed_decides(string text, int rows, params object[] values) =>
        AssertHolds(Open(text, new(Role.Signal)).Choose(shape => shape.Rows == rows), rows, Array.ConvertAll(values, Convert.ToDouble));

    [Theory]
    [InlineData("1.234,50;-12,00\n2.000;1.000.000\n", 2, 1234.5, -12, 2000, 1e6)]
    [InlineData("\"1,234.5\",2\n\"3,000\",4\n", 2, 1234.5, 2, 3000, 4)]
    [InlineData("1.234,05\n2.345,60\n", 2, 1234.05, 2345.6)]
    [InlineData("1,234.5\n987.5\n", 2, 1234.5, 987.5)]
    [InlineData("1 234,5;1'000\n", 1, 1234.5, 1000)]
    [InlineData("1,5234\n-0,5178\n", 2, 1.5234, -0.5178)]
    [InlineData("sample_1,sample_2\n1,5\n2,6\n3,7\n4,8\n", 4, 1, 5, 2, 6, 3, 7, 4, 8)]
    [InlineData("time,v\n0.0,5\n0.0,6\n0.1,7\n", 3, 5, 6, 7)]
    [InlineData("0.0,5.0\n0.1,6.0\n0.2,7.0\n0.3,8.0\n", 4, 0, 5, 0.1, 6, 0.2, 7, 0.3, 8)]
    [InlineData("Length,4,,0.0,5,\nInterval,1e-1,,0.1,6,\n,,,0.2,7,\nUnit,V,,0.3,8,\n", 4, 5, 6, 7, 8)]
    [InlineData("Rate: 10 Hz\n0.0,5\n0.1,6\n0.2,7\n0.3,8\n", 4, 5, 6, 7, 8)]
    [InlineData("My signals\n17 1.5 2.5\n4 3 4.5\n", 2, 17, 1.5, 2.5, 4, 3, 4.5)]
    public void What_the_table_itself_shows_is_settled(string text, int rows, params object[] values) =>
        AssertHolds(Read(text, Role.Signal), rows, Array.ConvertAll(values, Convert.ToDouble));

    [Theory]
    [InlineData("0\n0\n1.5\n0\n-2\n0\n", 1.5, 0)]
    [InlineData("0\n0\n3\n0\n-2\n0\n", 3, 1)]
    public void A_sparse_column_keeps_its_first_zero_though_a_shorter_one_is_needed(string text, double spike, int remarks)
    {
        List<string> notes = [];
        InputFile file = Files.Open(Encoding.UTF8.GetBytes(text), new(Role.Signal), notes);
        AssertHolds(file.Choose(shape => shape.Rows == 5), 6, 0, 0, spike, 0, -2, 0);
        Assert.Equal(remarks, notes.Count(note => note.Contains("--header yes")));
        AssertHolds(Only(text, new(Role.Signal) { HasHeader = true }), 5, 0, spike, 0, -2, 0);
    }

    [Theory]
    [InlineData("Total,3.5", "line 4 starts with 'Total'")]
    [InlineData("Insgesamt,3.5\nMittel,1.75", "line 4 starts with 'Insgesamt'")]
    [InlineData(",3.5", "line 4 starts with '3.5'")]
    public void A_row_that_sums_up_is_no_sample(string row, string cause) =>
        AssertRefused(cause, () => Read($"day,a\n2026-01-05,1.5\n2026-01-06,\n{row}\n", Role.SignalWithGaps));

    [Theory]
    [InlineData("1.5\n2 3\n", "line 2 has 2 values and line 1 has 1")]
    [InlineData("{\n  \"global\": {\n    \"version\": \"1.0\",\n    \"rate\": 5\n  }\n}\n", "line 1 has 1")]
    public void Uneven_rows_are_named_with_their_true_lengths(string text, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(text, Role.SignalWithGaps)).Message;
        Assert.Contains(cause, message);
        Assert.DoesNotContain("has 1 value and line 1 has 1", message);
    }

    [Fact]
    public void The_user_has_the_last_word()
    {
        var signal = new ReadOptions(Role.Signal);
        AssertHolds(Only("7,9,8\n3,4,5\n", signal with { HasHeader = true }), 1, 3, 4, 5);
        AssertHolds(Only("x,1,2\n3,4,5\n", signal with { HasHeader = true }), 1, 3, 4, 5);
        AssertHolds(Only("0,1,2\n0.5,1.5,2.5\n", signal with { HasHeader = false }), 2, 0, 1, 2, 0.5, 1.5, 2.5);
        AssertHolds(Only("7.5,1.5\n3.5,2.5\n", signal with { HasLabels = true }), 2, 1.5, 2.5);
        AssertHolds(Only("time,v\n1,5\n2,6\n", signal with { HasLabels = false }), 2, 1, 5, 2, 6);
        AssertHolds(Only("1,5\n2,5\n", signal with { DecimalMark = ',' }), 2, 1.5, 2.5);
        AssertHolds(Only("1.234;2,5\n", signal with { DecimalMark = ',' }), 1, 1234, 2.5);
        AssertHolds(Only("1.234;2\n", signal with { DecimalMark = '.' }), 1, 1.234, 2);
    }

    [Fact]
    public void A_column_is_chosen_by_its_name_or_number_whatever_the_others_hold()
    {
        const string Table = "time,left,unit,Right (V)\n0.0,1,mV,3\n0.1,,mV,4\n";
        AssertHolds(Only(Table, new(Role.Signal, "right (v)")), 2, 3, 4);
        AssertHolds(Only(Table, new(Role.Signal, "3")), 2, 3, 4);
        AssertHolds(Only(Table, new(Role.Signal, "time")), 2, 0, 0.1);
        AssertRefused("line 3, column 2: the cell is empty", () => Only(Table, new(Role.Signal, "left")));
        AssertRefused("Choose one of 'time', 'left', 'unit'", () => Only(Table, new(Role.Signal, "up")));
        AssertRefused("from 1 to 3", () => Only(Table, new(Role.Signal, "4")));
        AssertRefused("2 columns are named", () => Only("v,v\n1.5,2\n", new(Role.Signal, "v")));
    }

    [Theory]
    [InlineData("1.5\n\n2\n3\nNaN\n4\n\n", 6, false, 1.5, Gap, 2, 3, Gap, 4)]
    [InlineData("v\n\"\"\n1.5\n2\n\"\"\n", 4, true, Gap, 1.5, 2, Gap)]
    [InlineData(",2,\n,,\n4,NA,6\n", 3, false, Gap, 2, Gap, Gap, Gap, Gap, 4, Gap, 6)]
    [InlineData("time,a,b\n0.0,,\n0.1,1,2\n", 2, true, Gap, Gap, 1, 2)]
    [InlineData("2026-01-05T10:00:00,\n2026-01-05T10:00:01,1.5\n", 2, true, Gap, 1.5)]
    [InlineData(",0,1\n0,1.5,\n1,,2.5\n", 2, false, 1.5, Gap, Gap, 2.5)]
    [InlineData("1.5\n-\n--\n2\n", 4, false, 1.5, Gap, Gap, 2)]
    [InlineData("1,5 -\n2,5 3,5\n", 2, false, 1.5, Gap, 2.5, 3.5)]
    [InlineData("1,05\n-\n2,5\n", 3, false, 1.05, Gap, 2.5)]
    [InlineData("1.5,\n,\n2,\n", 3, false, 1.5, Gap, 2)]
    [InlineData("a,b\n-,-\n1.5,\n2,3\n", 2, true, 1.5, Gap, 2, 3)]
    [InlineData("a,b\n-,-\n1.5,-\n", 2, true, Gap, Gap, 1.5, Gap)]
    [InlineData("a,b\n,\n1.5,2\n,\n", 3, true, Gap, Gap, 1.5, 2, Gap, Gap)]
    [InlineData("a,b,state\n,,start\n1.5,2\n", 2, true, Gap, Gap, 1.5, 2)]
    [InlineData("NaN,on\n1.5,on\n2,on\n,off\n", 4, true, Gap, 1.5, 2, Gap)]
    [InlineData("day,a,b\nMon,,\nTue,1.5,\nWed,2,3\nThu,,\n", 4, true, Gap, Gap, 1.5, Gap, 2, 3, Gap, Gap)]
    [InlineData("Mon,-\nTue,1.5\nWed,-\n", 3, true, Gap, 1.5, Gap)]
    [InlineData("day,a\nunit,-\nMon,1.5\nTue,\n", 2, true, 1.5, Gap)]
    [InlineData("Rate,1000,\nMon,1.5,2\nTue,,3\nWed,4,5\n", 3, true, 1.5, 2, Gap, 3, 4, 5)]
    [InlineData("5 Jan 2026,\n1.5,2\n3,\n", 2, false, 1.5, 2, 3, Gap)]
    [InlineData("5 Jan 2026,,\n6 Jan 2026,1.5,2\n", 2, true, Gap, Gap, 1.5, 2)]
    [InlineData("Title,,\nday,a,b\nMon,1.5,2\n", 1, true, 1.5, 2)]
    [InlineData(",left,left\n,a,b\nday,,\nMon,1.5,2\n", 1, true, 1.5, 2)]
    [InlineData("day;a\n5 Jan 2026;\n6 Jan 2026;1,5\n7 Jan 2026;\n", 3, true, Gap, 1.5, Gap)]
    [InlineData("day,a,b\n,,\n2026-01-05,,\n2026-01-06,1.5,2\n,,\n,,\n", 2, true, Gap, Gap, 1.5, 2)]
    [InlineData("Mon,1.5,2\n,,\nWed,,3\n", 3, true, 1.5, 2, Gap, Gap, Gap, 3)]
    [InlineData("day,a,b\nMon,1.5,2\n,,4\nWed,,3\n", 3, true, 1.5, 2, Gap, 4, Gap, 3)]
    [InlineData("2026-01-05,1.5,2\n,,4\n2026-01-07,,3\n", 3, true, 1.5, 2, Gap, 4, Gap, 3)]
    [InlineData("time,a\n0.0,1.5\n,\n0.2,2\n,\n", 3, true, 1.5, Gap, 2)]
    [InlineData("1.5\t\t3\n4\t5\n", 0, false)]
    [InlineData("1.5\n\n2\n\n3\n", 0, false)]
    [InlineData("1.5\ninf\n", 0, false)]
    public void Gaps_keep_their_places_or_the_table_is_refused(string text, int rows, bool areRecordings, params object[] values)
    {
        if (rows == 0)
        {
            Assert.Throws<InputException>(() => Read(text, Role.SignalWithGaps));
            return;
        }

        DenseArray table = Read(text, Role.SignalWithGaps).ToDense();
        AssertHolds(table, rows, Array.ConvertAll(values, Convert.ToDouble));
        Assert.Equal(areRecordings, table.HasNamedColumns);
    }

    private static InputFile Open(string text, ReadOptions options) => Files.Open(Encoding.UTF8.GetBytes(text), options);

    private static NumberArray Only(string text, ReadOptions options) => Open(text, options).Choose(_ => true);
}
