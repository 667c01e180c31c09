using System.Globalization;
using System.Text;
using HpSparse.Cli.Tests.Support;
using HpSparse.Formats;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>Damages good files at random. Set HPSPARSE_MUTATIONS for a longer run than the default.</summary>
public class MutationTests
{
    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("HPSPARSE_MUTATIONS") ?? "2000", CultureInfo.InvariantCulture);

    private static readonly string[] Variables = ["A", "S", "Z", "D", "s.y"];

    private static readonly string[] Datasets = ["S", "partly", "shuffle-lzf-checksum-3x4", "scaleoffset-shuffle-gzip-7x1"];

    private static readonly byte[][] Splinters =
    [
        [0], [0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x80], [0xFF, 0xFF, 0xFF, 0xFF], [0xFE, 0xFF],
        .. "\n|\r|,|;|\t| |\"|#|%|-|.|e|0|9999999999|1e308|nan|sep=|(|)".Split('|').Select(Encoding.ASCII.GetBytes),
    ];

    [Theory]
    [InlineData("table")]
    [InlineData("mtx")]
    [InlineData("npy")]
    [InlineData("mat")]
    [InlineData("png")]
    [InlineData("wav")]
    [InlineData("riff")]
    [InlineData("octave")]
    [InlineData("npz")]
    [InlineData("gz")]
    [InlineData("tif")]
    [InlineData("hdf5")]
    public void A_damaged_file_gives_finite_numbers_or_one_clear_line(string format)
    {
        byte[][] originals = [.. Originals(format)];
        var random = new Random(Rounds);
        int accepted = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] bytes = Mutate(originals[random.Next(originals.Length)], random);
            try
            {
                string[]? names = format switch { "octave" => Variables, "hdf5" => Datasets, _ => null };
                var options = new ReadOptions((Role)random.Next(4), names?[round % names.Length]) { AllowsMissing = true };
                Array.ForEach(DataFile.Read(new MemoryStream(bytes), options), reading => AssertSound(reading, options));
                accepted++;
            }
            catch (InputException refusal)
            {
                Assert.DoesNotContain(refusal.Message, char.IsControl);
            }
            catch (Exception crash)
            {
                Assert.Fail($"{Convert.ToHexString(bytes)}: {crash}");
            }
        }

        // Both outcomes must occur, or the damage never got past the first check.
        Assert.InRange(accepted, 1, Rounds - 1);
    }

    private static IEnumerable<byte[]> Originals(string format) => format switch
    {
        "table" =>
            ((IEnumerable<object[]>)TableTests.Matrices).Concat(ComplexFormatTests.Tables).Select(
                row => Encoding.UTF8.GetBytes((string)row[0])),
        "mtx" =>
            ((IEnumerable<object[]>)MatrixMarketTests.Forms).Concat(ComplexFormatTests.Markets).Select(
                row => Encoding.UTF8.GetBytes(MatrixMarketTests.Banner + row[0])),
        "riff" => [ContainerTests.Wave("RIFX", 8), ContainerTests.Wave("RF64", uint.MaxValue)],
        "octave" => [Encoding.ASCII.GetBytes(ContainerTests.Octave)],
        "hdf5" => [Files.Fixture("several.v73"), Hdf5Tests.Archive["latest-rows.h5"], Hdf5Tests.Archive["latest-both.h5"]],
        "gz" => [Files.Fixture("plain-table.gz")],
        _ => Directory.GetFiles(Files.FixtureFolder, $"*.{format}").Order(StringComparer.Ordinal).Select(File.ReadAllBytes),
    };

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int changes = random.Next(1, 5); changes > 0 && bytes.Count > 0; changes--)
        {
            int place = random.Next(bytes.Count);
            int reach = Math.Min(random.Next(1, 9), bytes.Count - place);
            byte[] splinter = Splinters[random.Next(Splinters.Length)];
            (int Removed, byte[] Inserted) change = random.Next(6) switch
            {
                0 => (1, [(byte)(bytes[place] ^ (1 << random.Next(8)))]),
                1 => (1, [(byte)random.Next(20)]),
                2 => (Math.Min(splinter.Length, bytes.Count - place), splinter),
                3 => (0, splinter),
                4 => (0, [.. bytes.GetRange(place, reach)]),
                _ => (reach, []),
            };
            bytes.RemoveRange(place, change.Removed);
            bytes.InsertRange(place, change.Inserted);
        }

        return [.. bytes];
    }

    private static void AssertSound(Reading reading, ReadOptions options)
    {
        NumberArray array = reading.Load();
        bool IsSound(double value) => double.IsFinite(value) || (options.AllowsGaps && double.IsNaN(value));
        Assert.Equal(reading.Shape, array.Axes);
        Assert.True(array is { Rows: > 0, Columns: > 0 });
        if (array is SparseArray sparse)
        {
            Assert.All(sparse.RowIndices, row => Assert.InRange(row, 0, array.Rows - 1));
            Assert.All(sparse.ColumnIndices, column => Assert.InRange(column, 0, array.Columns - 1));
            Assert.True(sparse.Values.All(IsSound));
        }
        else
        {
            Assert.Equal(array.Rows * array.Columns * array.Parts, array.ToDense().Values.Count(IsSound));
        }
    }
}
