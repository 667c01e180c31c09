using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Commands;

/// <summary>Bad usage and bad input: exit code 2, one line that names the cause, and no file touched.</summary>
public sealed class RefusalTests : IDisposable
{
    private readonly Folder _folder = new();

    [Theory]
    [InlineData("frobnicate", "'frobnicate' is not understood")]
    [InlineData("solve ~a.csv", "Required argument missing")]
    [InlineData("solve ~a.csv ~y.csv --speed 2", "'--speed' is not understood")]
    [InlineData("solve ~a.csv ~y.csv --method 1", "one of auto, zap, lms, nlms, efwlms, omp")]
    [InlineData("solve ~a.csv ~y.csv --method zap --alpha 1,5", "--alpha is '1,5'")]
    [InlineData("solve ~a.csv ~y.csv --noise NaN", "--noise is 'NaN'")]
    [InlineData("solve ~a.csv ~y.csv --threads 0", "--threads is '0'")]
    [InlineData("solve ~a.csv ~y.csv --alpha 10", "--alpha does not apply to --method auto")]
    [InlineData("solve ~a.csv ~y.csv --method zap --mu 1", "only to lms, nlms, efwlms")]
    [InlineData("solve ~a.csv ~y.csv --method omp --paper", "--paper does not apply")]
    [InlineData("solve ~a.csv ~y.csv --method omp --sparsity 3", "--sparsity is 3; it must be at most 2")]
    [InlineData("solve ~a.csv ~y.csv --coefficients", "needs --basis")]
    [InlineData("solve ~a.csv ~y.csv --basis auto --coefficients", "no --coefficients")]
    [InlineData("solve ~a.csv ~y.csv --basis auto --method omp", "--method omp does not go with --basis auto")]
    [InlineData("solve ~a.csv ~y.csv --deviation ~kept.csv --method omp", "--deviation needs the default solver")]
    [InlineData("solve ~a.csv ~y.csv --probability ~kept.csv --basis auto", "--probability does not go with --basis auto, which")]
    [InlineData("solve fourier ~a.csv --deviation ~kept.csv", "the default for 'fourier', which has no sparse part. Name a basis")]
    [InlineData("solve ~a.csv ~y.csv --deviation ~y.csv", "already reads")]
    [InlineData("solve ~a.csv ~y.csv --deviation ~kept.csv --probability ~kept.csv", "already reads or writes")]
    [InlineData("solve ~a.csv ~y.csv -o ~kept.csv --probability ~missing/p.csv", "folder does not exist")]
    [InlineData("solve ~a.csv ~y.csv --shape 1x3 --probability ~p.png", "must end in .npy")]
    [InlineData("solve gaussian:2x4:1 ~a.csv --shape 2x2 -o ~s.npy --deviation ~kept.csv", "kept.csv: the result has three axes")]
    [InlineData("solve gaussian:2x4:1 ~a.csv --shape 2x2 -o ~s.npy --probability ~kept.csv", "kept.csv: the result has three axes")]
    [InlineData("solve ~a.csv ~y.csv --target value", "--target takes y from the table, so leave out")]
    [InlineData("solve ~x.csv --target value --basis dct", "--basis does not go with --target")]
    [InlineData("solve ~x.csv --target value --shape 1x1", "--shape does not go with --target")]
    [InlineData("solve ~a.csv ~y.csv --coils ~y.csv", "--coils needs 'fourier'")]
    [InlineData("solve ~a.csv ~y.csv --shape 2x2", "4 pixels")]
    [InlineData("solve ~a.csv ~y.csv --truth ~y.csv", "must have 3 rows")]
    [InlineData("solve ~a.csv ~y.csv -o ~s.png", "needs --shape")]
    [InlineData("solve ~a.csv ~y.csv -o ~s.xlsx", "must end in .npy")]
    [InlineData("solve ~a.csv ~y.csv -o ~y.csv", "already reads")]
    [InlineData("solve ~a.csv ~y.csv -o ~kept.csv --plot ~missing/p.svg", "folder does not exist")]
    [InlineData("solve ~missing.csv ~y.csv -o ~kept.csv", "missing.csv: there is no such file")]
    [InlineData("solve ~a.csv:A ~y.csv", "no column 'A'")]
    [InlineData("solve --sparcity 3 ~a.csv ~y.csv", "'--sparcity' is not understood. Did you mean --sparsity?")]
    [InlineData("solve --jsn ~a.csv", "Did you mean --json?")]
    [InlineData("solve ~a.csv -out ~y.csv", "Did you mean --output?")]
    [InlineData("sovle ~a.csv ~y.csv", "Did you mean solve?")]
    [InlineData("solve gaussian:1x9:1 ~one.csv --intercept", "--intercept needs at least 2")]
    [InlineData("solve dct:2x9000000:1 ~y.csv --method lms", "entries. Use --method auto or zap.")]
    [InlineData("solve ~a.csv ~x.csv -o ~kept.csv", "x.csv is 3x1 and the matrix")]
    [InlineData("solve ~a.csv ~x.csv", "The transpose of the matrix would fit")]
    [InlineData("solve gaussian:3x9:1 ~a.csv", "a.csv would fit")]
    [InlineData("solve ~a.csv ~huge.csv --precision single", "out of range for single precision")]
    [InlineData("solve gaussian:2x9 ~y.csv", "KIND:MxN:SEED")]
    [InlineData("solve gauss:2x9:1 ~y.csv", "KIND:MxN:SEED")]
    [InlineData("solve hadamard:2x9:1 ~y.csv", "8 and 16")]
    [InlineData("solve gaussian:65536x262144:1 ~y.csv", "the limit is 2,000,000,000")]
    [InlineData("solve dct:2x99999999999:1 ~y.csv", "the limit is")]
    [InlineData("measure gaussian:2x6:1 ~a.csv", "add --shape 2x3")]
    [InlineData("measure gaussian:2x6:1 ~a.csv --shape 3x2", "the height comes first")]
    [InlineData("measure ~a.csv ~x.csv --seed 1", "needs --noise")]
    [InlineData("measure ~huge.csv ~one.csv -o ~kept.csv", "too large for double precision")]
    [InlineData("identify ~x.csv ~x.csv", "--taps")]
    [InlineData("identify ~x.csv ~y.csv --taps 2", "has 3 samples")]
    [InlineData("identify ~a.csv ~x.csv --taps 2", "must be one signal")]
    [InlineData("identify ~huge.csv ~y.csv --taps 2", "sample 1 is 1E+300")]
    [InlineData("identify ~x.csv ~x.csv --taps 2 --error ~e.wav", "needs a sample rate")]
    [InlineData("identify ~slow.wav ~fast.wav --taps 2", "8000 Hz")]
    public void The_cause_is_named_and_nothing_is_lost(string command, string cause)
    {
        _folder.Write("a.csv", "1,2,3\n4,5,7\n");
        _folder.Write("x.csv", "value\n1\n0\n0\n");
        _folder.Write("y.csv", "1\n4\n");
        _folder.Write("one.csv", "1e10\n");
        _folder.Write("huge.csv", "1e300\n4\n");
        _folder.Write("kept.csv", "earlier");
        _folder.Write("slow.wav", DenseArray.Flat([1]) with { SampleRate = 8000 });
        _folder.Write("fast.wav", DenseArray.Flat([1]) with { SampleRate = 16000 });
        string[] before = Snapshot();

        Outcome.Of([.. command.Split(' ').Select(word => word is ['~', .. string name] ? _folder[name] : word)]).AssertRefused(cause);
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public void What_is_more_than_the_memory_is_refused() => Assert.StartsWith(
        "this needs 1,000,000,000.0 GB of memory, and there is", Assert.Throws<InputException>(
            () => Limits.CheckMemory(1e18, "this")).Message);

    [Fact]
    public void Help_is_no_error() => Assert.Contains("--max-iterations", Outcome.Of("solve", "--help").AssertExit(0).Output);

    public void Dispose() => _folder.Dispose();

    private string[] Snapshot() => [.. _folder.Names.Select(name => name + File.ReadAllText(_folder[name]))];
}
