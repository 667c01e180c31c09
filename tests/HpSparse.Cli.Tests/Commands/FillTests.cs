using System.Globalization;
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

    [Theory]
    [InlineData(false, "", 2)]
    [InlineData(true, "", 2)]
    [InlineData(false, "--axis 0", 1)]
    [InlineData(true, "--axis 1", 1)]
    [InlineData(false, "--axis 0 --basis fourier", 1)]
    public void A_slender_array_is_channels_and_so_is_any_along_an_axis(bool areRows, string flags, int results)
    {
        var leads = new DenseArray(Length, 2, [.. Enumerable.Range(0, Length).SelectMany(t => new[] { Wave(t), 9 * Math.Cos(t / 5.0) })]);
        var torn = new DenseArray(Length, 2, [.. leads.Values.Select((value, i) => IsScratch(i / 2) ? 0 : value)]);
        _folder.Write("x.npy", areRows ? torn.Transpose() : torn);

        Outcome outcome = _folder.Run($"fill x.npy --mask mask.npy -o out.npy --json {flags}".Trim()).AssertExit(0);

        Planted.AssertClose(areRows ? leads.Transpose() : leads, _folder.Read("out.npy"), 0.01);
        Assert.Equal(results, outcome.Json["results"]!.AsArray().Count);
        Assert.Equal(flags == "", outcome.Error.Contains("filled as separate channels"));
    }

    [Fact]
    public void A_slender_array_of_many_lines_is_a_picture_with_a_warning()
    {
        _folder.Write("x.npy", new DenseArray(17, 140, [.. Enumerable.Range(0, 17 * 140).Select(i => i == 300 ? double.NaN : Wave(i))]));
        Assert.Matches("warning: .*one picture. If its rows are separate channels, add --axis 1", _folder.Run("fill x.npy").Error);
    }

    [Theory]
    [InlineData("--axis 1", "has one sample. Use --axis 0")]
    [InlineData("--axis 2", "from 0 to 1")]
    [InlineData("--clipped 0", "above 0, or auto")]
    public void A_flag_that_cannot_apply_is_refused(string flag, string cause) =>
        _folder.Run($"fill whole.npy {flag}").AssertRefused(cause);

    [Fact]
    public void A_lost_line_along_the_axis_is_refused_with_the_other_axis()
    {
        _folder.Write("x.npy", new DenseArray(3, 3, [1, 2, 3, double.NaN, double.NaN, double.NaN, 7, 8, 9]));
        _folder.Run("fill x.npy --axis 1").AssertRefused("row 2 is all gaps, so there is nothing to fill them from. If the recordings run");
    }

    [Theory]
    [InlineData("0.797")]
    [InlineData("auto")]
    public void Clipped_peaks_are_restored_on_both_sides(string level)
    {
        Write("tone.npy", t => Math.Sin(t / 3.0));
        Write("clipped.npy", t => Math.Clamp(Math.Sin(t / 3.0), -0.8, 0.797));
        _folder.Run($"fill clipped.npy --clipped {level} -o out.npy").AssertExit(0);
        Planted.AssertClose(_folder.Read("tone.npy"), _folder.Read("out.npy"), 0.04);
    }

    [Fact]
    public void A_peak_that_is_reached_once_is_not_clipped()
    {
        Assert.Contains("no sample is clipped", _folder.Run("fill whole.npy --clipped auto -o out.npy").AssertExit(0).Error);
        Assert.Equal(_folder.Read("whole.npy").Values, _folder.Read("out.npy").Values);
    }

    [Theory]
    [InlineData("")]
    [InlineData("jittered")]
    [InlineData("yyyy-MM-ddTHH:mm:ss")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("yyyyMMdd")]
    [InlineData("yyyy-MM-dd,HH:mm")]
    public void Gaps_are_filled_by_the_times_of_their_rows(string format)
    {
        double jitter = format == "jittered" ? 0.4 : 0;
        double[] days = [.. Enumerable.Range(0, 300).Where(t => t * t % 11 < 4).Select(t => t + (jitter * Math.Sin(t)))];
        string Stamp(double day) => format is "" or "jittered"
            ? day.ToString(CultureInfo.InvariantCulture)
            : new DateTime(2020, 1, 1).AddDays(day).ToString(format, CultureInfo.InvariantCulture);
        WriteLog(days.Select(Stamp), row => Math.Sin(days[row] / 20), format.Contains(',') ? "date,time" : "time");

        Assert.Contains("filled by those times", _folder.Run("fill log.csv -o out.npy").AssertExit(0).Error);

        Assert.All(days.Zip(_folder.Read("out.npy").Values), row => Assert.Equal(Math.Sin(row.First / 20), row.Second, 0.005));
    }

    [Theory]
    [InlineData("yyyy-MM-dd")]
    [InlineData("yyyyMM")]
    public void Months_are_even(string format)
    {
        WriteLog(Enumerable.Range(0, 40).Select(n => new DateTime(2020, 1, 1).AddMonths(n).ToString(format, null)), Wave, "date");
        Assert.DoesNotContain("uneven", _folder.Run("fill log.csv").AssertExit(0).Error);
    }

    [Fact]
    public void Times_that_repeat_are_warned_of()
    {
        WriteLog(Enumerable.Range(0, 40).Select(row => $"{row * row / 30}"), Wave, "time");
        Assert.Matches("warning: the times in 'time' are uneven, and some repeat", _folder.Run("fill log.csv").AssertExit(0).Error);
    }

    [Fact]
    public void A_colour_that_is_lost_follows_the_others()
    {
        double[] colours = [.. Enumerable.Range(0, 3 * 24 * 24).Select(i => (10 * (i % 3)) + (i / 3 * (i / 3) % 7 * 20.0))];
        _folder.Write("x.npy", new DenseArray(24, 72, [.. colours.Select((value, i) => i % 14 == 5 ? double.NaN : value)]) { Depth = 3 });

        Outcome outcome = _folder.Run("fill x.npy -o out.npy --json").AssertExit(0);

        Assert.All(colours.Zip(_folder.Read("out.npy").Values), pair => Assert.Equal(pair.First, pair.Second, 15.0));
        Assert.Equal(3, outcome.Json["results"]!.AsArray().Count);
    }

    public void Dispose() => _folder.Dispose();

    private static double Wave(int t) => 2 + Math.Sin(t / 9.0);

    private static bool IsScratch(int t) => t is >= 60 and < 66;

    private void WriteLog(IEnumerable<string> stamps, Func<int, double> level, string names)
    {
        string Cell(int row) => row % 9 == 4 ? "" : level(row).ToString(CultureInfo.InvariantCulture);
        _folder.Write("log.csv", $"{names},level\n" + string.Concat(stamps.Select((stamp, row) => $"{stamp},{Cell(row)}\n")));
    }

    private void Write(string name, Func<int, double> sample) =>
        _folder.Write(name, DenseArray.Flat([.. Enumerable.Range(0, Length).Select(sample)]));
}
