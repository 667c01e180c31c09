using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>What marks the gaps of <c>fill</c>, and what it writes back around them.</summary>
public sealed class FillTests : IDisposable
{
    private const int Length = 200;

    private readonly Folder _folder = new();

    public FillTests()
    {
        Write("whole.npy", Wave);
        Write("scratched.npy", t => IsScratch(t) ? 0 : Wave(t));
        Write("holes.npy", t => IsScratch(t) ? 255 : 0);
        Write("mask.npy", t => IsScratch(t) ? 0 : 1);
    }

    [Theory]
    [InlineData("--holes holes.npy")]
    [InlineData("--mask mask.npy")]
    public void Either_polarity_marks_the_same_gaps(string flag)
    {
        Assert.Empty(_folder.Run($"fill scratched.npy {flag} -o out.npy").AssertExit(0).Error);
        Planted.AssertClose(_folder.Read("whole.npy"), _folder.Read("out.npy"), 0.05);
    }

    [Fact]
    public void The_gaps_of_both_add_up()
    {
        Write("twice.npy", t => IsScratch(t) || t == 150 ? 0 : Wave(t));
        Write("spot.npy", t => t == 150 ? 0 : 1);
        _folder.Run("fill twice.npy --mask spot.npy --holes holes.npy -o out.npy").AssertExit(0);
        Planted.AssertClose(_folder.Read("whole.npy"), _folder.Read("out.npy"), 0.05);
    }

    [Theory]
    [InlineData("scratched.npy --mask holes.npy", "every sample that the mask keeps has the same value.*give it as --holes")]
    [InlineData("scratched.npy --holes mask.npy", "every sample that the mask keeps has the same value.*give it as --mask")]
    [InlineData("whole.npy --mask holes.npy", "the mask keeps only patches, 3% of the samples.*give it as --holes")]
    public void A_reversed_mask_is_warned_of(string files, string warning) =>
        Assert.Matches($"warning: {warning}", _folder.Run($"fill {files}").Error);

    [Theory]
    [InlineData("whole.npy --mask scattered.npy")]
    [InlineData("whole.npy --mask mask.npy")]
    [InlineData("patch.npy --mask holes.npy")]
    public void A_mask_that_makes_sense_is_not(string files)
    {
        Write("scattered.npy", t => t * t % 11 == 3 ? 1 : 0);
        Write("patch.npy", t => IsScratch(t) ? Wave(t) : 0);
        Assert.DoesNotContain("mask", _folder.Run($"fill {files}").Error);
    }

    [Fact]
    public void A_mask_that_keeps_only_gaps_is_refused_with_the_other_flag()
    {
        Write("torn.npy", t => IsScratch(t) ? double.NaN : Wave(t));
        _folder.Run("fill torn.npy --mask holes.npy").AssertRefused("give it as --holes");
        _folder.Run("fill torn.npy --holes holes.npy -o holes.npy").AssertRefused("already reads");
    }

    [Theory]
    [InlineData("day,\"a\n(V)\",state,b,note\n", "Mon,{0},on,-2.0,\"a, \"\"b\"\" c\"\nTue,1.5,off,-2.0,\nWed,1.5,on,-2.0,\n", ",,,,\n")]
    [InlineData("a,b,note\n", "{0},-2.0,\n1.5,-2.0,again\n1.5,-2.0,\n1.5,-2.0,\n", "")]
    public void A_table_comes_back_with_all_its_text_in_place(string header, string rows, string closing)
    {
        _folder.Write("x.csv", header + rows.Replace("{0}", "-") + closing);
        _folder.Run("fill x.csv -o out.csv").AssertExit(0);
        Assert.Equal(header + rows.Replace("{0}", "1.5"), File.ReadAllText(_folder["out.csv"]));
    }

    [Fact]
    public void A_note_stays_beside_its_row_under_a_first_row_of_gaps()
    {
        _folder.Write("x.csv", "a,note\n,\n1.5,again\n1.5,\n1.5,\n");
        _folder.Run("fill x.csv -o out.csv").AssertExit(0);
        Assert.Equal("a,note\n1.5,\n1.5,again\n1.5,\n1.5,\n", File.ReadAllText(_folder["out.csv"]));
    }

    public void Dispose() => _folder.Dispose();

    private static double Wave(int t) => 2 + Math.Sin(t / 9.0);

    private static bool IsScratch(int t) => t is >= 60 and < 66;

    private void Write(string name, Func<int, double> sample) =>
        _folder.Write(name, DenseArray.Flat([.. Enumerable.Range(0, Length).Select(sample)]));
}
