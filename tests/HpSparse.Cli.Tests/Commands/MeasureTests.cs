using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

public sealed class MeasureTests : IDisposable
{
    private readonly Folder _folder = new();

    [Theory]
    [InlineData("plain-fortran.npy")]
    [InlineData("plain-sparse-v7.mat")]
    [InlineData("several.mat:Phi")]
    public void Without_an_output_the_measurements_are_printed_and_notes_stay_apart(string matrix)
    {
        Outcome outcome =
            Outcome.Of("measure", Path.Join(Files.FixtureFolder, matrix), _folder.Write("x.csv", "value\n1\n2\n0.5\n")).AssertExit(0);
        Assert.Equal("2.5\n50.0\n", outcome.Output);
        Assert.Equal($"note: {_folder["x.csv"]}: skipped the heading on line 1, 'value'.\n", outcome.Error);
    }

    [Fact]
    public void An_image_is_measured_row_by_row()
    {
        string[] command = ["measure", _folder.Write("a.csv", "1,10,100,1000\n"), _folder.Write("x.txt", "1 2\n3 4\n"), "--shape", "2x2"];
        Assert.Equal("4321.0\n", Outcome.Of(command).Output);
    }

    [Fact]
    public void Noise_has_the_given_level_and_follows_its_seed()
    {
        string[] command =
            ["measure", "dct:4096x4096:1", _folder.Write("x.npy", DenseArray.Flat(new double[4096])), "--noise", "0.5", "--seed"];
        Outcome.Of([.. command, "1", "-o", _folder["y.npy"]]).AssertExit(0);
        double[] noise = _folder.Read("y.npy").Values;

        Assert.InRange(noise.Average(), -0.03, 0.03);
        Assert.InRange(Math.Sqrt(noise.Average(value => value * value)), 0.48, 0.52);
        Assert.Equal(Outcome.Of([.. command, "1"]).Output, Outcome.Of([.. command, "1"]).Output);
        Assert.NotEqual(Outcome.Of([.. command, "1"]).Output, Outcome.Of([.. command, "2"]).Output);
    }

    [Fact]
    public void The_ecg_example_holds_the_measurements_of_its_signal()
    {
        string examples = Path.Join(AppContext.BaseDirectory, "Examples");
        Outcome.Of("measure", "bernoulli:384x1024:7", Path.Join(examples, "signal.csv"), "-o", _folder["y.csv"]).AssertExit(0);
        Planted.AssertClose(Files.ReadPath(Path.Join(examples, "measurements.csv")), _folder.Read("y.csv"), 1e-12);
    }

    public void Dispose() => _folder.Dispose();
}
