using System.Diagnostics;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>Files as people save them, from the command line to the output.</summary>
public sealed class SavedFileTests : IDisposable
{
    private readonly Folder _folder = new();

    [Fact]
    public void The_other_file_or_a_flag_decides_on_a_header()
    {
        _folder.Write("a.csv", "0,1,2\n4,1,7\n2,5,3\n9,2,2\n1,8,6\n");
        _folder.Write("series.csv", "0\n3\n15\n6\n24\n");
        _folder.Write("y.npy", DenseArray.Flat([3, 15, 6, 24]));

        _folder.Run("solve a.csv series.csv").AssertRefused("a.csv can be read in two ways");
        _folder.Run("solve a.csv y.npy -o first.npy").AssertExit(0);
        _folder.Run("solve a.csv series.csv --header yes -o second.npy").AssertExit(0);

        Assert.All(["first.npy", "second.npy"], name => Planted.AssertClose(DenseArray.Flat([0, 3, 0]), _folder.Read(name), 1e-9));
    }

    [Fact]
    public void A_filter_takes_a_leading_zero_for_data_and_times_for_times()
    {
        _folder.Write("x.csv", "0\n3\n-1\n2\n");
        _folder.Write("d.csv", "0.0,0\n0.1,3\n0.2,-1\n0.3,2\n");

        Assert.Equal(4, (int)_folder.Run("identify x.csv x.csv --taps 1 --json").AssertExit(0).Json["samples"]!);
        Assert.Contains("skipped column 1", _folder.Run("identify x.csv d.csv --taps 1").AssertExit(0).Error);
    }

    [Fact]
    public void A_colour_picture_is_measured_solved_and_drawn_in_colour()
    {
        var picture = new DenseArray(
            24, 90, [.. Enumerable.Range(0, 24 * 90).Select(i => 40.0 + (i % 3 * 50) + (i % 90 > 44 ? 60 : 0))])
        { Depth = 3 };
        _folder.Write("x.png", picture);

        _folder.Run("measure dct:400x720:1 x.png -o y.csv").AssertExit(0);
        _folder.Run("solve dct:400x720:1 y.csv --shape 24x30 --basis auto -o s.png --truth x.png --plot p.svg").AssertExit(0);
        _folder.Run("solve dct:400x720:1 y.csv --shape 24x30 --basis haar -o s.mat").AssertExit(0);

        Planted.AssertClose(picture, _folder.Read("s.png"), 2);
        Planted.AssertClose(picture, _folder.Read("s.mat"), 1e-6);
        _folder.Run("solve dct:400x720:1 y.csv --shape 24x30 -o s.csv").AssertRefused("three axes");
    }

    [Fact]
    public void A_transparent_pixel_is_filled_in_each_colour_and_sixteen_bits_stay_sixteen()
    {
        Outcome.Of("fill", Path.Join(Files.FixtureFolder, "holed.png"), "-o", _folder["colour.png"]).AssertExit(0);
        _folder.Write("mask.npy", new DenseArray(2, 3, [1, 1, 1, 1, 0, 1]));
        Outcome.Of(
            "fill", Path.Join(Files.FixtureFolder, "deep.tif"), "--mask", _folder["mask.npy"], "-o", _folder["deep.png"]).AssertExit(0);

        double[] colours = _folder.Read("colour.png").Values;
        Assert.Equal([40, 40, 0, colours[13], colours[13], 0], colours[9..15]);
        Assert.InRange(colours[13], 1, 40);
        Assert.Equal([1000, 0, 3000, 40_000], _folder.Read("deep.png").Values[..4]);
    }

    [Fact]
    public void Recordings_in_a_table_are_filled_apart_and_keep_their_header_and_times()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 40).Select(t => $"10:00:{t:00};{(t == 7 ? "" : "1,5")};{(t == 9 ? "" : "-300")}\n");
        _folder.Write("x.csv", $"when;left, V;right\n{string.Concat(rows)}");

        _folder.Run("fill x.csv -o filled.csv").AssertExit(0);

        Assert.StartsWith("when,\"left, V\",right\n10:00:00,1.5,-300.0\n", File.ReadAllText(_folder["filled.csv"]));
        Planted.AssertClose(
            new(40, 2, [.. Enumerable.Range(0, 80).Select(i => i % 2 == 0 ? 1.5 : -300)]), _folder.Read("filled.csv"), 1e-9);
    }

    [Theory]
    [InlineData(16, 4)]
    [InlineData(32, 8)]
    public void Sound_is_filled_channel_by_channel_and_written_as_other_programs_expect(int bits, int size)
    {
        double[] sound = [.. Enumerable.Range(0, 600).Select(
            i => Math.Round(Math.ScaleB(Math.Sin(i / 2 * (i % 2 == 0 ? 0.2 : 0.5)), bits - 1)) / (1L << (bits - 1)))];
        _folder.Write("x.wav", new DenseArray(300, 2, sound) { SampleRate = 8000, Bits = bits });
        _folder.Write("mask.npy", DenseArray.Flat([.. Enumerable.Range(0, 300).Select(t => t is >= 100 and < 104 ? 0.0 : 1)]));

        _folder.Run("fill x.wav --mask mask.npy -o filled.wav").AssertExit(0);

        byte[] file = File.ReadAllBytes(_folder["filled.wav"]);
        Planted.AssertClose(new(300, 2, sound), _folder.Read("filled.wav"), 0.05);
        Assert.Equal(sound[..200], _folder.Read("filled.wav").Values[..200]);
        Assert.Equal(
            (58 + (600 * size), file.Length - 8, 18), (file.Length, BitConverter.ToInt32(file, 4), BitConverter.ToInt32(file, 16)));
        Assert.Equal([0, 0, .. "fact"u8, 4, 0, 0, 0, 44, 1, 0, 0, .. "data"u8], file[36..54]);
    }

    [Theory]
    [InlineData("link/x.csv")]
    [InlineData("alias.csv")]
    [InlineData("circle.csv")]
    public void No_link_lets_an_output_replace_an_input(string output)
    {
        Directory.CreateDirectory(_folder["real/inner"]);
        _folder.Write("real/x.csv", "1.5\n2.5\n");
        Directory.CreateSymbolicLink(_folder["link"], "real/");
        Directory.CreateSymbolicLink(_folder["deep"], "real/inner");
        File.CreateSymbolicLink(_folder["alias.csv"], "deep/../x.csv");
        File.CreateSymbolicLink(_folder["circle.csv"], "circle.csv");

        _folder.Run($"measure gaussian:3x2:1 real/x.csv -o {output}")
            .AssertRefused(output == "circle.csv" ? "in a circle" : "already reads");
    }

    [Fact]
    public void A_limit_on_the_size_of_files_is_an_ordinary_error()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        string[] command = ["measure", "gaussian:20000x1:1", _folder.Write("x.csv", "1.5\n"), "-o", _folder.Write("y.csv", "earlier")];
        var start = new ProcessStartInfo("sh", ["-c", "ulimit -f 64; exec dotnet \"$@\"", "sh", typeof(App).Assembly.Location, .. command])
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        using Process process = Process.Start(start)!;
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();

        new Outcome(process.ExitCode, "", error).AssertRefused("y.csv cannot be written: it is too large");
        Assert.Equal(["x.csv", "y.csv"], _folder.Names);
        Assert.Equal("earlier", File.ReadAllText(_folder["y.csv"]));
    }

    public void Dispose() => _folder.Dispose();
}
