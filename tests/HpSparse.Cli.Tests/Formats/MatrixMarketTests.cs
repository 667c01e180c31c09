using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

public class MatrixMarketTests
{
    public const string Banner = "%%MatrixMarket matrix ";

    public static TheoryData<string, double[]> Forms => new()
    {
        { "array real general\n% comment\n2 3\n1\n4\n2\n5\n3\n6\n", [1, 2, 3, 4, 5, 6] },
        { "array real general\n2\n3 1 4\n2 5 3\n6\n", [1, 2, 3, 4, 5, 6] },
        { "coordinate real general\n2 2 2\n1 1 5 2\n2 7\n", [5, 0, 0, 7] },
        { "array integer symmetric\n2 2\n1\n2\n3\n", [1, 2, 2, 3] },
        { "array real skew-symmetric\n2 2\n5\n", [0, -5, 5, 0] },
        { "Coordinate  REAL General\r\n\r\n 2 3  3\r\n1 3 1.5\r\n2\t1 -2.\r\n1 3 1\r\n\r\n", [0, 0, 2.5, -2, 0, 0] },
        { "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", [1, 1, 1, 0] },
        { "coordinate real skew-symmetric\n2 2 1\n2 1 7\n", [0, -7, 7, 0] },
        { "coordinate real general\n2 1 0\n", [0, 0] },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_form_gives_its_matrix(string text, double[] expected) => AssertHolds(Read(Banner + text), 2, expected);

    [Fact]
    public void A_symmetric_file_may_mix_its_triangles() =>
        AssertHolds(Read(Banner + "coordinate real symmetric\n3 3 3\n2 1 4\n2 2 1\n1 3 5\n"), 3, 0, 4, 5, 4, 1, 0, 5, 0, 0);

    [Fact]
    public void A_large_sparse_matrix_stays_sparse()
    {
        SparseArray array = Assert.IsType<SparseArray>(Read(Banner + "coordinate real general\n5000000 9000000 1\n5000000 2 4.5\n"));
        Assert.Equal((4_999_999, 1, 4.5), (array.RowIndices.Single(), array.ColumnIndices.Single(), array.Values.Single()));
        AssertRefused("the limit is", array.ToDense);
    }

    [Theory]
    [InlineData("array pattern general\n1 1\n", "line 1 must read")]
    [InlineData("array real general\n2 2\n1\n2\n3\n", "truncated")]
    [InlineData("array real general\n1 1\n1\n2\n", "line 4 goes beyond")]
    [InlineData("array real general\n40000 40000\n1\n", "truncated")]
    [InlineData("array real general\n999999999999 2\n1\n", "the limit is")]
    [InlineData("array real general\n1 1\nnan\n", "line 3, column 1")]
    [InlineData("array real symmetric\n1 2\n1\n", "square")]
    [InlineData("coordinate real general\n2 2 1900000000\n1 1 1\n", "truncated")]
    [InlineData("coordinate real general\n2 2 1\n0 1 1\n", "line 3: '0' is not an index from 1 to 2")]
    [InlineData("coordinate real general\n2 2 1\n1 1\n", "more values must follow line 3")]
    [InlineData("array real general\n2 3\n1 2 3\n4 5 6\n", "look like rows")]
    [InlineData("array real general\n1 2\n1 2 3\n", "line 3 goes beyond")]
    [InlineData("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "lists both")]
    public void A_faulty_file_is_refused_with_its_place(string text, string cause) => AssertRefused(cause, () => Read(Banner + text));
}
