using System.Diagnostics;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Formats;

public sealed class OutputTests : IDisposable
{
    private readonly Folder _folder = new();

    [Theory]
    [InlineData("a.npy")]
    [InlineData("a.CSV")]
    [InlineData("a.tsv")]
    [InlineData("a.txt")]
    [InlineData("a.mtx")]
    [InlineData("a.mat")]
    public void Written_numbers_read_back_to_the_same_bits(string name)
    {
        var random = new Random(1);
        IEnumerable<double> anyBits =
            Enumerable.Range(0, 1000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)));
        double[] hard = [0, 1, 2, -0.0, double.Epsilon, double.MaxValue, 1e15, 1e22, 0.1, .. anyBits.Where(double.IsFinite).Take(591)];
        DenseArray[] arrays =
            [new(200, 3, hard), new(1, 600, hard), DenseArray.Flat(hard), new(2, 2, [1, 2, 3, 4]), new(2, 3, [0, 1, 2, 0.5, 0.5, 0.5])];
        foreach (DenseArray array in arrays)
        {
            _folder.Write(name, array);
            DenseArray read = _folder.Read(name);
            Assert.Equal(array.Shape, read.Shape);
            Assert.Equal(array.Values.Select(BitConverter.DoubleToInt64Bits), read.Values.Select(BitConverter.DoubleToInt64Bits));
        }
    }

    [Fact]
    public void Pixels_are_rounded_and_clipped()
    {
        _folder.Write("a.png", new DenseArray(2, 3, [-4, 0.6, 17.2, 254.9, 300, 128]));
        Files.AssertHolds(_folder.Read("a.png"), 2, 0, 1, 17, 255, 255, 128);
    }

    [Fact]
    public void Sound_keeps_its_rate_and_does_not_clip()
    {
        _folder.Write("a.wav", DenseArray.Flat([0.5, -3]) with { SampleRate = 16000 });
        Files.AssertHolds(_folder.Read("a.wav"), 2, 0.5, -3);
        Assert.Equal(16000, _folder.Read("a.wav").SampleRate);
    }

    [Fact]
    public void A_failure_while_writing_keeps_the_old_file_and_leaves_nothing_behind()
    {
        var file = new OutputFile(_folder.Write("a.csv", "earlier"), ".csv");
        InputException error = Assert.Throws<InputException>(() => file.Write(stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }));

        Assert.EndsWith("a.csv cannot be written: The disk is full.", error.Message);
        Assert.Equal("earlier", File.ReadAllText(_folder["a.csv"]));
        Assert.Equal(["a.csv"], _folder.Names);
    }

    [Fact]
    public async Task A_pipe_is_written_into_and_stays_a_pipe()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        Assert.Equal(0, await ExitCodeOf("mkfifo", _folder["pipe.csv"]));
        Task<string> reader = Task.Run(() => File.ReadAllText(_folder["pipe.csv"]));

        _folder.Write("pipe.csv", DenseArray.Flat([1.5, 2]));

        Assert.Equal(0, await ExitCodeOf("test", "-p", _folder["pipe.csv"]));
        Assert.Equal("1.5\n2.0\n", await reader);
    }

    [Fact]
    public async Task A_link_to_standard_output_is_written_through()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        File.CreateSymbolicLink(_folder["out.csv"], "/dev/stdout");
        string[] command = ["measure", _folder.Write("a.csv", "2.0\n"), _folder.Write("x.csv", "1.5\n"), "-o", _folder["out.csv"]];

        Assert.Equal(0, await ExitCodeOf("sh", ["-c", "dotnet \"$@\" | grep -qx 3.0", "sh", typeof(App).Assembly.Location, .. command]));
    }

    [Fact]
    public void An_empty_file_is_no_device_and_a_failure_leaves_it_empty()
    {
        var file = new OutputFile(_folder.Write("empty.csv", ""), ".csv");
        Assert.Throws<InputException>(() => file.Write(stream =>
        {
            stream.WriteByte(1);
            throw new IOException("full");
        }));
        Assert.Empty(File.ReadAllBytes(_folder["empty.csv"]));
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<int> ExitCodeOf(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        await process.WaitForExitAsync();
        return process.ExitCode;
    }
}
