using System.Text;
using HpSparse.Cli.Verbs;
using HpSparse.Formats;
using HpSparse.Formats.Text;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>The ways in which people write a lost measurement.</summary>
public sealed class LostCellTests
{
    private const double Gap = double.NaN;

    [Theory]
    [InlineData("1.5\n\n2\n\n3\n", 1.5, Gap, 2, Gap, 3)]
    [InlineData("\n1.5\n2\n", Gap, 1.5, 2)]
    [InlineData("1.5\r\n2\r\n\r\n\r\n", 1.5, 2, Gap, Gap)]
    [InlineData("y\n\n1.5\n \n2\n\n", Gap, 1.5, Gap, 2, Gap)]
    [InlineData("0\n\"\"\n1.5\n2.5\n\"\"\n", Gap, 1.5, 2.5, Gap)]
    [InlineData("\n1.5\nNA\n2\n\n", 1.5, Gap, 2)]
    [InlineData("1.5\n\nNaN\n\n2\n\n", 1.5, Gap, 2)]
    [InlineData("1.5,\n,\n2,\n,\n,\n", 1.5, Gap, 2)]
    [InlineData(",1.5,,2,", Gap, 1.5, Gap, 2, Gap)]
    [InlineData("1.5,,2,\n", 1.5, Gap, 2)]
    [InlineData("1.5,,2,,\n", 1.5, Gap, 2, Gap)]
    [InlineData("1,5;;2;;\n", 1.5, Gap, 2, Gap, Gap)]
    [InlineData("a,b,c\n1.5,2,\n", 1.5, 2, Gap)]
    [InlineData("1,5\n#NV\n2,5\nn/a\n", 1.5, Gap, 2.5, Gap)]
    [InlineData("time,y\n0.0,\n0.1,1.5\n0.2,2\n0.3,\n", Gap, 1.5, 2, Gap)]
    [InlineData("y,time\n1.5,0.0\n,0.1\n2,0.2\n", 1.5, Gap, 2)]
    [InlineData("\"\",\"x\"\n\"1\",NA\n\"2\",1.5\n\"3\",2\n", Gap, 1.5, 2)]
    [InlineData("?\n1.5\n.\n-nan(ind)\n1.#QNAN0\nn.a.\n", Gap, 1.5, Gap, Gap, Gap, Gap)]
    [InlineData("%%MatrixMarket matrix array real general\n3 1\n1.5\nnan\n2\n", 1.5, Gap, 2)]
    public void The_number_of_measurements_tells_gaps_from_spacing(string text, params object[] values) =>
        Assert.Equal(Array.ConvertAll(values, Convert.ToDouble), Measurements(text, values.Length).Values);

    [Fact]
    public void A_batch_keeps_its_shape() =>
        AssertHolds(Measurements("a,b\n1.5,\n,\nNA,2\n,\n", 4), 4, 1.5, Gap, Gap, Gap, Gap, 2, Gap, Gap);

    [Fact]
    public void A_gap_that_may_be_at_either_end_is_not_guessed() =>
        AssertRefused("Or it has 1 gap above the numbers, which makes it 3x1: write NaN", () => Measurements("\n1.5\n2\n\n", 3));

    [Fact]
    public void A_sheet_under_a_header_may_start_and_end_in_gaps()
    {
        InputFile sheet = Open(Fixture("lost.xlsx"), new(Role.Measurements) { AllowsMissing = true });

        AssertHolds(sheet.Choose(shape => shape.Rows == 5), 5, Gap, 1.5, Gap, 2, Gap);
    }

    [Fact]
    public void The_margins_of_a_sheet_without_a_header_are_no_gaps()
    {
        var options = new ReadOptions(Role.Measurements) { AllowsMissing = true };

        Assert.Equal([2], RowsOffered("\n1.5\n2\n\t\n"));
        Assert.Equal([2, 3], RowsOffered("\ny\n\n1.5\n2\n"));

        IEnumerable<long> RowsOffered(string text) =>
            TableReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), options, isSheet: true).Select(reading => reading.Shape.Rows);
    }

    [Theory]
    [InlineData("\n1.5\n2\n", 3, "took 1 empty row above or below the numbers for gaps.")]
    [InlineData("\n1.5\n2\n", 2, "skipped 1 empty row above or below the numbers.")]
    [InlineData("1.5\n\n2\n", 2, "skipped 1 empty row among the numbers, which are enough without.")]
    public void A_note_says_which_it_was(string text, int length, string note)
    {
        List<string> notes = [];

        Measurements(text, length, notes);

        Assert.Equal([note], notes);
    }

    [Theory]
    [InlineData("1.5\nNA\n2\n", true)]
    [InlineData("1.5\n\"\"\n2\n", true)]
    [InlineData("1.5,2\n3,\n4,5\n", true)]
    [InlineData("a,b\n1.5,\n3,\n", true)]
    [InlineData("%%MatrixMarket matrix array real general\n1 1\nnan\n", true)]
    [InlineData("1.5\ninf\n2\n", false)]
    [InlineData("1.5\n2x\n2\n", false)]
    public void Only_the_refusal_of_a_gap_among_measurements_names_the_flag(string text, bool isGap)
    {
        Assert.Equal(isGap, Assert.Throws<InputException>(() => Read(text, Role.Measurements)).Message.Contains("add --missing"));
        Assert.DoesNotContain("--missing", Assert.Throws<InputException>(() => Read(text, Role.Matrix)).Message);
    }

    private static DenseArray Measurements(string text, int length, List<string>? notes = null) =>
        Open(Encoding.UTF8.GetBytes(text), new(Role.Measurements) { AllowsMissing = true }, notes)
            .Choose(shape => Signals.Fit(shape, length)).ToDense();
}
