using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

public sealed class ComplexFormatTests : IDisposable
{
    private readonly Folder _folder = new();

    /// <summary>Each spells [1+2i, 3; −0.5i, 0.001−i].</summary>
    public static TheoryData<string> Tables =>
    [
        " (1.0e+00+2.0e+00j)  (3.0e+00+0.0e+00j)\n (0.0e+00-5.0e-01j)  (1.0e-03+-1.0e+00j)\n",
        "a,b\n(1+2j),3\n-0.5j,(0.001-1j)\n",
        "1 + 2i   3 + 0i\n0 - 0.5i   1e-3 - 1i\n",
        "1+2i;3\n-0,5i;0,001-i\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1+2i,3+0i\n\"2\",0-0.5i,0.001-1i\n",
        "1.0 + 2.0im\t3.0 + 0.0im\n0.0 - 0.5im\t0.001 - 1.0im\n",
    ];

    public static TheoryData<string, double[]> Markets => new()
    {
        { "array complex general\n2 1\n1 2\n3 4\n", [1, 2, 3, 4] },
        { "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n", [1, 0, 2, -3, 2, 3, 4, 0] },
        { "array complex symmetric\n2 2\n1 5\n2 3\n4 0\n", [1, 5, 2, 3, 2, 3, 4, 0] },
        { "coordinate complex hermitian\n2 2 2\n1 1 1 0\n2 1 2 3\n", [1, 0, 2, -3, 2, 3, 0, 0] },
        { "coordinate complex skew-symmetric\n2 2 1\n2 1 2 3\n", [0, 0, -2, -3, 2, 3, 0, 0] },
    };

    [Theory]
    [MemberData(nameof(Tables))]
    public void Each_spelling_gives_its_numbers(string text) => AssertPairs(Read(text), 1, 2, 3, 0, 0, -0.5, 0.001, -1);

    [Theory]
    [MemberData(nameof(Markets))]
    public void Each_symmetry_gives_its_matrix(string text, double[] pairs) => AssertPairs(Read(MatrixMarketTests.Banner + text), pairs);

    [Theory]
    [InlineData("complex.npy")]
    [InlineData("complex-c8-big-fortran.npy")]
    [InlineData("complex.mat")]
    [InlineData("complex-sparse.mat")]
    public void Each_binary_file_gives_its_numbers(string name) =>
        AssertPairs(Read(Fixture(name)), 1, -80, 0, -10, 3, 0, 40, -2, 5, 0, 0, -6);

    [Theory]
    [InlineData("(nan+nanj)\n(1+2j)\n", "line 1, column 1: '(nan+nanj)' is not a finite")]
    [InlineData("1+2j\n1+2+3j\n", "line 2, column 1")]
    [InlineData("1+2j\n1+1e999j\n", "line 2, column 1")]
    [InlineData(MatrixMarketTests.Banner + "array complex hermitian\n1 1\n1 2\n", "real diagonal")]
    public void What_is_no_complex_number_is_refused(string text, string cause) => AssertRefused(cause, () => Read(text));

    [Theory]
    [InlineData("z.npy")]
    [InlineData("z.csv")]
    [InlineData("z.txt")]
    [InlineData("z.mtx")]
    [InlineData("z.mat")]
    [InlineData("z.cfl")]
    public void What_is_written_reads_back(string name)
    {
        double[] pairs = [1, -2, 0, 0.5, 3, 0, -4.25, Math.ScaleB(1, -70), 5, 6, 7, -8];
        _folder.Write(name, new DenseArray(2, 3, pairs) { Parts = 2 });
        AssertPairs(_folder.Read(name), pairs);
    }

    [Fact]
    public void A_pair_of_BART_is_read_by_any_of_its_names_with_the_first_axis_fastest()
    {
        File.WriteAllBytes(_folder["k.cfl"], [.. Enumerable.Range(1, 8).SelectMany(value => BitConverter.GetBytes((float)value))]);
        AssertRefused("k.hdr is missing", () => _folder.Read("k.cfl"));

        _folder.Write("k.hdr", "# Dimensions\n2 2 1 1 1 \n# Command\nphantom\n");
        Assert.All(["k", "k.cfl", "k.hdr"], name => AssertPairs(_folder.Read(name), 1, 2, 5, 6, 3, 4, 7, 8));

        foreach ((string sizes, string cause) in new[] { ("3 1", "no pair"), ("2000000 2000000", "truncated"), ("2 x", "as a size"),
            ("", "not BART's") })
        {
            _folder.Write("k.hdr", $"# Dimensions\n{sizes}\n");
            AssertRefused(cause, () => _folder.Read("k"));
        }
    }

    [Fact]
    public void Nothing_is_written_that_would_lose_a_part_or_its_size()
    {
        AssertRefused("only real numbers", () => _folder.Write("z.png", DenseArray.Flat([1, 2], parts: 2)));
        AssertRefused("out of range for single", () => _folder.Write("z.cfl", DenseArray.Flat([1e60])));
        Assert.Empty(_folder.Names);
    }

    public void Dispose() => _folder.Dispose();

    private static void AssertPairs(NumberArray array, params double[] pairs)
    {
        Assert.Equal((2, 2), (array.Rows, array.Parts));
        Assert.Equal(pairs, array.ToDense().Values);
    }
}
