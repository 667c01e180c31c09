using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>Files that hold several things, sound in all its wrappings, and colour.</summary>
public sealed class ContainerTests
{
    public const string Octave = """
        # Created by Octave 9.2.0
        # name: c
        # type: cell
        # rows: 1
        # columns: 1
        # name: <cell-element>
        # type: scalar
        9

        # name: s
        # type: scalar struct
        # ndims: 2
         1 1
        # length: 2
        # name: about
        # type: string
        # elements: 1
        # length: 2
        hi

        # name: y
        # type: int16 matrix
        # ndims: 2
         2 1
         7
         8

        # name: A
        # type: matrix
        # rows: 2
        # columns: 3
         1 0 3
         40 5 0

        # name: S
        # type: sparse matrix
        # nnz: 4
        # rows: 2
        # columns: 3
        1 1 1
        2 1 40
        2 2 5
        1 3 3

        # name: Z
        # type: complex matrix
        # rows: 2
        # columns: 3
         (1,-80) (0,-10) (3,0)
         (40,-2) (5,0) (0,-6)

        # name: D
        # type: diagonal matrix
        # rows: 2
        # columns: 2
        7
        8
        """;

    private static readonly double[] Matrix = [1, 0, 3, 40, 5, 0], Pairs = [1, -80, 0, -10, 3, 0, 40, -2, 5, 0, 0, -6];

    [Theory]
    [InlineData("struct.mat", "s.A", "s.inner.y")]
    [InlineData("several.v73", "A", "s.y")]
    [InlineData("several.v73", "S", "/s/y")]
    [InlineData("several.npz", "Phi", "measurements")]
    [InlineData("octave", "A", "s.y")]
    [InlineData("octave", "S", "s.y")]
    public void A_part_is_chosen_by_its_name(string file, string matrix, string vector)
    {
        AssertHolds(Read(Bytes(file), variable: matrix), 2, Matrix);
        AssertHolds(Read(Bytes(file), variable: vector), 2, 7, 8);
    }

    [Fact]
    public void A_struct_of_settings_does_not_hide_the_only_matrix() =>
        AssertHolds(
            Read(Octave[Octave.IndexOf("# name: s", StringComparison.Ordinal)..Octave.IndexOf("# name: S", StringComparison.Ordinal)]),
            2,
            Matrix);

    [Theory]
    [InlineData("complex-v4.mat", null)]
    [InlineData("several.v73", "Z")]
    [InlineData("octave", "Z")]
    public void Complex_parts_stay_paired(string file, string? name) =>
        Assert.Equal(Pairs, Read(Bytes(file), variable: name).ToDense().Values);

    [Theory]
    [InlineData("several.v73", "about", "about (char) is not a matrix")]
    [InlineData("several.v73", "none", "none (empty) is not a matrix")]
    [InlineData("struct.mat", "s.B", "s.inner.y (2x1)")]
    [InlineData("octave", "<cell-element>", "no single item")]
    [InlineData("signed-f8.npy", "A", "one array, with no name")]
    [InlineData("stereo.wav", "3", "from 1 to 2")]
    public void A_part_that_is_no_matrix_is_refused(string file, string name, string cause) =>
        AssertRefused(cause, () => Read(Bytes(file), variable: name));

    [Fact]
    public void A_diagonal_of_Octave_is_a_matrix_and_a_short_variable_is_refused()
    {
        AssertHolds(Read(Bytes("octave"), variable: "D"), 2, 7, 0, 0, 8);
        AssertRefused("1 numbers in place of 2", () => Read(Bytes("octave")[..^1], variable: "D"));
    }

    [Fact]
    public void A_sheet_is_a_table()
    {
        AssertHolds(Read(Fixture("several.xlsx"), variable: "Phi"), 2, Matrix);
        AssertHolds(Read(Fixture("several.xlsx"), variable: "Run 4"), 2, 7.125, 8.125);
        AssertHolds(Read(Fixture("several.xlsx"), variable: "Phi.c"), 2, 3, 0);
    }

    [Theory]
    [InlineData("formatted.xlsx")]
    [InlineData("levels.xlsx")]
    public void What_only_lays_out_a_sheet_is_no_gap(string file)
    {
        AssertHolds(Read(Fixture(file)), 2, Matrix);
        AssertHolds(Read(Fixture(file), Role.SignalWithGaps), 2, Matrix);
    }

    [Fact]
    public void A_formula_is_its_stored_result_and_without_one_a_fault()
    {
        byte[] book = Fixture("formulas.xlsx");
        AssertRefused("line 1, column 4: the formula has no stored result", () => Read(book, variable: "Sums"));
        AssertRefused("line 1, column 4: the formula has no stored result", () => Read(book, Role.SignalWithGaps, "Sums"));
        AssertRefused("it holds Sheet (2x1), Data (2x3)", () => Read(Fixture("derived.xlsx")));
        AssertHolds(Read(book, variable: "Sums.1"), 2, 1, 40);
        AssertHolds(Read(Calculated("$1>$2<v>9</v>"), variable: "Sums.4"), 2, 9, 9);
        AssertHolds(Read(Calculated("$1 t=\"str\">$2<v></v>"), variable: "Sums"), 2, Matrix);

        byte[] Calculated(string cell)
        {
            var copy = new MemoryStream();
            copy.Write(book);
            using (var archive = new ZipArchive(copy, ZipArchiveMode.Update))
            {
                using Stream sheet = archive.GetEntry("xl/worksheets/sheet2.xml")!.Open();
                string xml = Regex.Replace(new StreamReader(sheet).ReadToEnd(), "(<c r=\"D.\")>(<f>.*?</f>)<v( ?/|></v)>", cell);
                sheet.SetLength(0);
                sheet.Write(Encoding.UTF8.GetBytes(xml));
            }

            return copy.ToArray();
        }
    }

    [Theory]
    [InlineData(0, 1, 0, 0)]
    [InlineData(0, 0, 0, 1)]
    public void Extensible_sound_with_big_ends_is_read_however_its_encoding_is_turned(byte a, byte b, byte c, byte d) => AssertHolds(
        Read([
            .. "RIFX"u8, 0, 0, 0, 66, .. "WAVEfmt "u8, 0, 0, 0, 40, 0xFF, 0xFE, 0, 1, 0, 0, 0x1F, 0x40, 0, 0, 0, 0, 0, 3, 0, 24,
            .. new byte[8], a, b, c, d, .. new byte[12], .. "data"u8, 0, 0, 0, 6, 0x40, 0, 0, 0x80, 0, 0]),
        2, 0.5, -1);

    [Theory]
    [InlineData("RIFF", 8u)]
    [InlineData("RIFX", 8u)]
    [InlineData("RF64", uint.MaxValue)]
    [InlineData("RIFF", 0x7FFFF000u)]
    [InlineData("RIFF", 0u)]
    public void Stereo_is_two_columns_in_any_wrapping(string kind, uint size)
    {
        AssertHolds(Read(Wave(kind, size)), 2, 0.5, -1, 0.25, 0);
        AssertHolds(Read(Wave(kind, size), variable: "2"), 2, -1, 0);
    }

    [Theory]
    [InlineData("colour.png")]
    [InlineData("colour.tif")]
    [InlineData("colour-float.tif")]
    public void Colour_is_a_third_axis(string file)
    {
        DenseArray picture = Read(Fixture(file), Role.Signal).ToDense();
        Assert.Equal("2x3x3", picture.Shape);
        Assert.Equal(Matrix.SelectMany(value => new[] { value, value, 0 }), picture.Values);
        AssertHolds(Read(Fixture(file), variable: "2"), 2, Matrix);
    }

    [Fact]
    public void A_jpeg_is_read_whole_or_refused()
    {
        byte[] file = Fixture("flat.jpg");
        Assert.All(Read(file, Role.Signal).ToDense().Values.Index(), sample => Assert.Equal(200 >> (sample.Index % 3), sample.Item, 2.0));
        Assert.All(Enumerable.Range(3, 20), lost => Assert.Throws<InputException>(() => Read(file[..^lost], Role.Signal)));
    }

    [Fact]
    public void What_claims_too_much_is_refused_before_memory_is_taken()
    {
        byte[] jpeg = Fixture("flat.jpg"), tiff = Fixture("deep.tif");
        BinaryPrimitives.WriteInt32BigEndian(jpeg.AsSpan(jpeg.AsSpan().IndexOf<byte>([0xFF, 0xC0]) + 5), (8000 << 16) | 8000);
        BinaryPrimitives.WriteInt32BigEndian(tiff.AsSpan(18), 30_000_000);
        byte[] header = Encoding.ASCII.GetBytes("{'descr': '<f8', 'fortran_order': False, 'shape': (20000, 20000), }\n");
        byte[] archive = Zip("A.npy", [.. NpyFormat.Magic, 1, 0, (byte)header.Length, 0, .. header]), book = Zip("xl/workbook.xml", [1]);

        AssertRefusedCheaply("claims more", jpeg);
        AssertRefusedCheaply("claims more", Fixture("several.v73"), "hollow");
        AssertRefusedCheaply("truncated", archive);
        AssertRefusedCheaply("claims more", Claiming(archive, 3_200_000_078));
        AssertRefusedCheaply("unpacks to over", Claiming(book, 3_200_000_000));
        AssertRefusedCheaply("claims more", Encoding.ASCII.GetBytes("# name: A\n# type: matrix\n# rows: 20000\n# columns: 20000\n1\n"));
        AssertRefusedCheaply("truncated", [.. new[] { 0, 20_000, 20_000, 0, 2 }.SelectMany(BitConverter.GetBytes), 65, 0]);
        AssertRefusedCheaply("image", tiff);
        BinaryPrimitives.WriteInt32BigEndian(tiff.AsSpan(14), 30_000_000);
        AssertRefusedCheaply("a tag claims more", tiff);

        static byte[] Claiming(byte[] zip, uint size)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), size);
            return zip;
        }
    }

    [Fact]
    public void Gzip_may_not_unpack_without_bound()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(new byte[1 << 24]);
        }

        AssertRefused("unpacks to over", () => Read([.. Enumerable.Repeat(packed.ToArray(), 17).SelectMany(member => member)]));
    }

    [Fact]
    public void A_changed_entry_of_an_archive_is_noticed()
    {
        byte[] archive = Fixture("several.npz");
        archive[archive.AsSpan().IndexOf(BitConverter.GetBytes(7.0))] = 1;
        AssertRefused("damaged", () => Read(archive, variable: "measurements"));
    }

    public static byte[] Wave(string kind, uint size)
    {
        byte[] Word(long value, int bytes) =>
            [.. kind == "RIFX" ? BitConverter.GetBytes(value)[..bytes].Reverse() : BitConverter.GetBytes(value)[..bytes]];
        byte[] sizes = kind == "RF64" ? [.. "ds64"u8, .. Word(28, 4), .. Word(0, 8), .. Word(8, 8), .. new byte[12]] : [];
        byte[] after = kind == "RF64" || size == 8 ? [.. "LIST"u8, 0, 0, 0, 0] : [];
        return
        [
            .. Encoding.ASCII.GetBytes(kind), .. Word(size == 0 ? 36 : size | 44, 4), .. "WAVE"u8, .. sizes,
            .. "fmt "u8, .. Word(16, 4), .. Word(1, 2), .. Word(2, 2), .. Word(8000, 4), .. Word(32_000, 4), .. Word(4, 2), .. Word(16, 2),
            .. "data"u8, .. Word(size, 4), .. Word(16_384, 2), .. Word(-32_768, 2), .. Word(8192, 2), .. Word(0, 2), .. after,
        ];
    }

    private static byte[] Bytes(string file) => file == "octave" ? Encoding.ASCII.GetBytes(Octave) : Fixture(file);

    private static byte[] Zip(string name, byte[] content)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using Stream entry = archive.CreateEntry(name).Open();
            entry.Write(content);
        }

        return bytes.ToArray();
    }
}
