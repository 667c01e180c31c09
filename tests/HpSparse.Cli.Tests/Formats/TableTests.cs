using System.Text;
using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

public class TableTests
{
    public static TheoryData<string> Matrices =>
    [
        "1.5,-2,3\n40,0.25,6\n",
        "1.5,-2,3\r40,0.25,6",
        "1.5, -2, 3,\r\n40,\t0.25, 6,\r\n\u001A",
        "1,5;-2;3\n40;0,25;6\n",
        "1,5\t-2\t3\n40\t0,25\t6\n",
        "1,5 -2 3\n40 0,25 6\n",
        "\"1,5\",-2,3\n40,\"0,25\",6\n",
        "\"1.5\",\"-2\",\"3\"\n\"40\",\"0.25\",\"6\"\n",
        "  1.5e+00  -2.   +3\n 4.0D1\t.25   6\n",
        "1.5 -2 3;\n40 0.25 6;\n",
        "1.5|\u22122|3\n40|0.25|6\n",
        "sep=;\n1.5;-2;3\n40;0.25;6\n",
        "# a 5\" probe\n1.5,-2,3 # first\n% more\n\n40,0.25,6\n,,\n",
        "Run 7, 2024-01-05\n\na,\"b\nc\",d\n1.5,-2,3\n40,0.25,6\n",
        "Title;;;\n;;;\n;a;b;c\n;1,5;-2;3\n;40;0,25;6\n",
        "a b c\n------\n1.5 -2 3\n40 0.25 6\n",
        ",0,1,2\n0,1.5,-2,3\n1,40,0.25,6\n",
        "\t0\t1\t2\n0\t1.5\t-2\t3\n1\t40\t0.25\t6\n",
        "0,1,2\n1.5,-2.0,3.0\n40.0,0.25,6.0\n",
        ",a,b,c\nfirst,1.5,-2,3\nsecond,40,0.25,6\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,3\n\"2\",40,0.25,6\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 -2 3\n\"2\" 40 0.25 6\n",
        "Unnamed: 0,a,b,c\n0,1.5,-2,3\n1,40,0.25,6\n",
        ",Unnamed: 0,0,1,2\n0,0,1.5,-2,3\n1,1,40,0.25,6\n",
        ",Unnamed: 0.1,Unnamed: 0,a,b,c\n0,0,7,1.5,-2,3\n1,1,3,40,0.25,6\n",
        ",4,5,6\n0,1.5,-2,3\n1,40,0.25,6\n",
        ",0,1,2\nfirst,1.5,-2,3\nsecond,40,0.25,6\n",
        ",2026-01-05,2026-01-06,2026-01-07\n0,1.5,-2,3\n1,40,0.25,6\n",
        "\"V1\" \"V2\" \"V3\"\n\"17\" 1.5 -2 3\n\"4\" 40 0.25 6\n",
        "V1 V2 V3\nleft 1.5 -2 3\nright 40 0.25 6\n",
        "A =,1.5,-2,3\n,40,0.25,6\n",
        "A = 1.5 -2 3\n40 0.25 6\n",
        "1.500000\t-2\t\t3\n40\t\t0.250000\t6\t\t\n",
        "time,a,b,c\ns,mV,mV,mV\n0.0,1.5,-2,3\n0.1,40,0.25,6\n",
        "'Elapsed time'\t'I'\t'II'\t'V'\n'hh:mm:ss.mmm'\t'mV'\t'mV'\t'mV'\n'0:00.000'\t1.5\t-2\t3\n'0:00.003'\t40\t0.25\t6\n",
        "'sample #','I','II','V'\n0,1.5,-2,3\n1,40,0.25,6\n",
        "# t a b c\n0.0 1.5 -2 3\n0.1 40 0.25 6\n",
        "# Time (s), a, b, c\n0.0 1.5 -2 3\n0.1 40 0.25 6\n",
        ",time_s,a,b,c\n0,0.0,1.5,-2,3\n1,0.1,40,0.25,6\n",
        "index,time,a,b,c\n0,0.0,1.5,-2,3\n1,0.1,40,0.25,6\n",
        "x-axis,1,2,3\nsecond,Volt,Volt,Volt\n-1.0E-03,1.5,-2,3\n+0.0E+00,40,0.25,6\n",
        "Model,MSO44\nSample Interval,4e-3\nRecord Length,2\n\nTIME,CH1,CH2,CH3\n0,1.5,-2,3\n4e-3,40,0.25,6\n",
        "X,CH1,CH2,CH3,Start,Increment,\nSequence,Volt,Volt,Volt,-6e-3,1e-5,\n0,1.5,-2,3,\n1,40,0.25,6,\n",
        "when,a,b,c\n2026-01-05T10:00:00Z,1.5,-2,3\n2026-01-05T10:00:01Z,40,0.25,6\n",
        "2026-01-05 10:00:00+01:00,1.5,-2,3\n2026-01-05 10:00:01+01:00,40,0.25,6\n",
        "Datum;Zeit;a;b;c\n05.01.2026;10:00;1,5;-2;3\n05.01.2026;10:01;40;0,25;6\n",
        "when\ta\tb\tc\n1/5/2026 10:00 AM\t1.5\t-2\t3\n1/5/2026 10:01 AM\t40\t0.25\t6\n",
        "a,b,c,Time (s)\n1.5,-2,3,0.0\n40,0.25,6,0.1\n",
        "```csv\n1.5,-2,3\n40,0.25,6\n```\n",
        "time (s),a,b,c\n0.0,1.5,-2,3\n0.1,40,0.25,6\n",
        "a,b,c\n-,-,-\n1.5,-2,3\n40,0.25,6\n",
        "a b c\n[-] [-] [-]\n1.5 -2 3\n40 0.25 6\n",
        "name,a,b,c\nunit,-,--,-\nfirst,1.5,-2,3\nsecond,40,0.25,6\n",
        "1.5,-2,3,2026-01-05\n40,0.25,6,2026-01-06\n",
        "1.5 -2 3 2026-01-05\n40 0.25 6 2026-01-06\n",
        "a b c state\n1.5 -2 3 on\n40 0.25 6 off\n",
        "a,b,c,state\n1.5,-2,3,on\n40,0.25,6,NA\n",
        "a,b,c,state\n1.5,-2,3,on\n40,0.25,6\n",
        "a,b,c,Note\n1.5,-2,3,\n40,0.25,6,\n",
        "a,b,c,Note\n1.5,-2,3,\n40,0.25,6,2nd try\n",
        "a,b,c\n1.5,-2,3\n40,0.25,6,,\"again,\n7,8,9\"\n",
        "id,when,a,b,state,c\n1,2026-01-05,1.5,-2,on,3\n2,2026-01-06,40,0.25,off,6\n",
        "time,\"a\n(V)\",\"b\r\n\r\n(V)\",c\n0.0,1.5,-2,3\n0.1,40,0.25,6\n",
        "\"Run 7\n1.5,-2,3\n40,0.25,6\n# a 5\"-probe\n",
        "5 Jan 2026,,,\n10:00,1.5,-2,3\n10:01,40,0.25,6\n",
        "\"a\",\"b\",\"c\",\"kind\"\n\"1\",1.5,-2,3,\"on\"\n\"2\",40,0.25,6,\"off\"\n",
        "a,b,c,probe\n1.5,-2,3,a 5\" one\n40,0.25,6,a 7\" one\n",
        "My own long log,,,\n,a,b,c\n0,1.5,-2,3\n1,40,0.25,6\n",
    ];

    [Theory]
    [MemberData(nameof(Matrices))]
    public void Every_dialect_gives_the_same_matrix(string text) => AssertHolds(Read(text), 2, 1.5, -2, 3, 40, 0.25, 6);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Every_encoding_gives_the_same_matrix(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes("Größe\tÄnderung\r\n1.5\t2\r\n3\t4\u00A0\r\n")];
        AssertHolds(Read(bytes), 2, 1.5, 2, 3, 4);
    }

    [Theory]
    [InlineData("1,5\n2\n-3,25\n", 1.5, 2, -3.25)]
    [InlineData("1,5\n2,05\n3,1\n", 1.5, 2.05, 3.1)]
    [InlineData("sep=;\n1,5\n2,5\n3,1\n", 1.5, 2.5, 3.1)]
    [InlineData("\"1,5\"\n\"2,5\"\n\"3,1\"\n", 1.5, 2.5, 3.1)]
    [InlineData(",0\n0,5\n1,7\n2,9\n", 5, 7, 9)]
    [InlineData("0\n0.5\n0\n", 0, 0.5, 0)]
    [InlineData("Title\n\"\"\nvalue\n1\n2\n3\n", 1, 2, 3)]
    [InlineData("Title\n\"\"\n1\n2\n3\n", 1, 2, 3)]
    [InlineData("v,unit\n1,mV\n2,mV\n3,mV\n", 1, 2, 3)]
    [InlineData("1,5;\n2,5;\n3,1;again\n", 1.5, 2.5, 3.1)]
    [InlineData("v\tstate\n1.5\tstart\n2\t\n3\t\n", 1.5, 2, 3)]
    [InlineData("TRUE\nFALSE\ntrue\n", 1, 0, 1)]
    public void A_column_is_read_as_one(string text, double first, double second, double third) =>
        AssertHolds(Read(text, Role.Signal), 3, first, second, third);

    [Fact]
    public void Pairs_of_integers_are_a_matrix_but_an_ambiguous_signal()
    {
        AssertHolds(Read("1,2\n3,4\n"), 2, 1, 2, 3, 4);
        AssertHolds(Read("sep=,\n1,2\n3,4\n", Role.Signal), 2, 1, 2, 3, 4);
        AssertHolds(Read("a,b\n1,2\n3,4\n", Role.Signal), 2, 1, 2, 3, 4);
        AssertHolds(Read("3,7\n", Role.Signal), 1, 3, 7);
        AssertRefused("'1,2' on line 1 is several numbers", () => Read("1,2\n3,4\n", Role.Signal));
    }

    [Fact]
    public void What_was_skipped_is_said()
    {
        var notes = new List<string>();
        Read("# comment\n,a,b\n0,1,2\n1,3,4\n", notes: notes);
        Assert.Equal(["skipped the heading on line 2, ',a,b'.", "skipped line 1, which is blank or a comment.",
            "skipped column 1, which labels the rows."], notes);
    }

    [Fact]
    public void The_names_of_the_columns_of_data_are_kept()
    {
        var notes = new List<string>();
        const string Table = "time,a,state,b\ns,V,-,V\n0.0,1.5,on,2\n0.1,3,off,4\n";
        Assert.Equal<string[]>(["a", "b"], Read(Table, notes: notes).ToDense().ColumnNames);
        Assert.Contains("skipped column 3, which holds no numbers.", notes);
        Assert.Equal<string[]>(["b"], Read(Encoding.UTF8.GetBytes(Table), variable: "b").ToDense().ColumnNames);
        Assert.Equal<string[]>(["a", "b"], Read("a,b\n1.5,2\n3,4,again\n").ToDense().ColumnNames);
        Assert.Equal<string[]>(["a"], Read("\"a\",\"kind\"\n\"1\",1.5,\"on\"\n\"2\",3,\"off\"\n").ToDense().ColumnNames);
        Assert.Null(Read("1.5,2\n3,4\n").ToDense().ColumnNames);
    }

    [Fact]
    public void A_row_named_like_a_total_is_data_if_many_follow() =>
        AssertHolds(Read("a,1\nb,2\nAverage,3\nd,4\ne,5\nf,6\ng,7\nh,8\n"), 8, 1, 2, 3, 4, 5, 6, 7, 8);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("# nothing\n\n", "empty")]
    [InlineData("a,b\n", "no line holds only numbers")]
    [InlineData("1,2,3\n4,5\n", "line 2 has 2 values and line 1 has 3")]
    [InlineData("1,2\n3\n", "line 2 has 1 value")]
    [InlineData("1,2\n4,5,6\n", "line 2 has 3 values")]
    [InlineData("1,2,3\n4,NaN,6\n", "line 2, column 2: 'NaN' is not a finite number")]
    [InlineData("NaN\n1\n", "line 1, column 1")]
    [InlineData("NA,NA\n1,2\n", "line 1, column 1")]
    [InlineData("1,2\n#DIV/0!,3\n4,5\n", "line 2, column 1")]
    [InlineData("1 2\n3 #N/A\n", "line 2, column 2")]
    [InlineData("1,2,x\n4,5,6\n", "line 1, column 3: 'x' is not a number")]
    [InlineData("1.5 mV\n2\n", "line 1, column 1")]
    [InlineData("1,2,first\n3,4\n", "line 1, column 3")]
    [InlineData("about 1.5\n2\n", "line 1, column 1")]
    [InlineData("1\n\"\"\n2\n", "line 2, column 1: the cell is empty")]
    [InlineData(",2,3\n", "line 1, column 1: the cell is empty")]
    [InlineData("a,b,c\n1,2,\n4,5,\n", "line 2, column 3: the cell is empty")]
    [InlineData("1.2x\n4\n", "line 1, column 1")]
    [InlineData("1,,3\n4,5,6\n", "line 1, column 2: the cell is empty")]
    [InlineData(",2,3\n4,5,6\n", "line 1, column 1: the cell is empty")]
    [InlineData(",2,3\n,5,6\n7,8,9\n", "line 1, column 1: the cell is empty")]
    [InlineData("1\t\t3\n4\t\t6\n", "line 1, column 2: the cell is empty")]
    [InlineData("1,2\n3,4\nTotal,6\n", "line 3, column 1")]
    [InlineData("a,1\nb,oops\nc,3\nd,4\n", "line 2, column 2")]
    [InlineData("a,1,2\nb,,3\nc,3,4\n", "line 2, column 2: the cell is empty")]
    [InlineData("a,b\n$5,1\n$6,2\n", "line 2, column 1")]
    [InlineData("a,b\n5 mV,1\n6 mV,2\n", "column 1")]
    [InlineData("a,b\nNaN,1\nNaN,2\n", "line 2, column 1")]
    [InlineData("1 mV\n2 V\n3 V\n", "line 1, column 2: 'mV' is not a number")]
    [InlineData("v,w\n1,5 mV\n2,6 mV\n3,over\n", "line 2, column 2")]
    [InlineData("day,a,state\n2026-01-05,about 1,on\n2026-01-06,2,off\n", "line 2, column 2")]
    [InlineData("day,a,b,state\nMon,about 1,5,on\nTue,2,6,off\n", "line 2, column 2")]
    [InlineData("1,2\n3,-\n", "line 2, column 2: '-' is not a finite number")]
    [InlineData("a,b,c\n1,2,on\n3\n", "line 3 has 1 value and line 2 has 3")]
    [InlineData("a,\"b\nc\"\n1,2\n3,x\n", "line 4, column 2")]
    [InlineData("a,1\nb,2\nTotal,3\nMax,2\n", "line 3 starts with 'Total'")]
    [InlineData(",v\n0,1.5\n1,2\nAll,3.5\n", "line 4 starts with 'All'")]
    [InlineData("x,1,2\n5,6,7\n", "add --header yes")]
    [InlineData("1e999,1\n", "too large")]
    [InlineData("\"1,234\",2\n", "it separates thousands")]
    [InlineData("1.234;2,5\n", "one decimal mark")]
    [InlineData("\u0001\0\0\0\u0002\0\0\0", "no format that hpsparse reads")]
    public void A_faulty_table_is_refused_with_its_place(string text, string cause) => AssertRefused(cause, () => Read(text));

    [Fact]
    public void A_wide_first_row_reserves_nothing_for_the_short_rows_below()
    {
        string text = string.Join(',', Enumerable.Repeat("1.5", 100_000)) + string.Concat(Enumerable.Repeat("\n1", 100_000));
        AssertRefused("line 2 has 1 value", () => Read(text));
    }
}
