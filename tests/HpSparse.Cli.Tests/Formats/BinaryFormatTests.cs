using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>Files that NumPy, SciPy and Pillow wrote (see Fixtures/generate.py), and forged headers.</summary>
public class BinaryFormatTests
{
    private static readonly double[] Plain = [1, 0, 3, 40, 5, 0];

    public static TheoryData<string> Named(string pattern) =>
        [.. Directory.GetFiles(FixtureFolder, pattern).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Named), "plain-*")]
    public void Unsigned_types_and_layouts_read_alike(string name) => AssertHolds(Read(Fixture(name)), 2, Plain);

    [Theory]
    [MemberData(nameof(Named), "signed-*")]
    public void Signed_types_keep_their_sign(string name) => AssertHolds(Read(Fixture(name)), 2, [.. Plain.Select(value => -value)]);

    [Theory]
    [MemberData(nameof(Named), "logical*")]
    public void Booleans_are_zeros_and_ones(string name) => AssertHolds(Read(Fixture(name)), 2, 1, 0, 1, 1, 1, 0);

    [Theory]
    [MemberData(nameof(Named), "sound-*")]
    public void Sound_has_a_full_scale_of_one(string name)
    {
        DenseArray sound = Read(Fixture(name)).ToDense();
        AssertHolds(sound, 4, 0, 0.5, -1, 0.25);
        Assert.Equal(8000, sound.SampleRate);
    }

    [Fact]
    public void Extensible_24_bit_sound_from_a_pipe_is_read() => AssertHolds(
        Read([
            .. "RIFF"u8, 255, 255, 255, 255, .. "WAVEodd "u8, 1, 0, 0, 0, 9, 0,
            .. "fmt "u8, 40, 0, 0, 0, 0xFE, 0xFF, 1, 0, 0x40, 0x1F, 0, 0, 0, 0, 0, 0, 3, 0, 24, 0, .. new byte[8], 1, .. new byte[15],
            .. "data"u8, 255, 255, 255, 255, 0, 0, 0x40, 0, 0, 0x80]),
        2, 0.5, -1);

    [Theory]
    [MemberData(nameof(Named), "deep.*")]
    public void Sixteen_bit_pixels_keep_their_depth(string name) =>
        AssertHolds(Read(Fixture(name)), 2, [.. Plain.Select(value => 1000 * value)]);

    [Fact]
    public void A_matlab_variable_is_chosen_by_name()
    {
        AssertHolds(Read(Fixture("several.mat"), variable: "measurements"), 2, 7, 8);
        AssertRefused("Phi (2x3), measurements (2x1), settings (struct)", () => Read(Fixture("several.mat"), variable: "phi"));
        AssertRefused("settings (struct) is not a matrix", () => Read(Fixture("several.mat"), variable: "settings"));
    }

    [Fact]
    public void A_big_endian_matlab_file_is_read()
    {
        int[] words = [14, 56, 6, 8, 6, 0, 5, 8, 2, 1, (1 << 16) | 1, 'A' << 24, 5, 8, -7, 9];
        byte[] bytes = [.. new byte[124], 1, 0, .. "MI"u8, .. words.SelectMany(word => BitConverter.GetBytes(word).Reverse())];
        AssertHolds(Read(bytes), 2, -7, 9);
    }

    [Theory]
    [InlineData("object.npy", "object array")]
    [InlineData("structured.npy", "structured")]
    [InlineData("cube.npy", "2x2x2")]
    [InlineData("nan.npy", "row 2, column 2 is NaN")]
    [InlineData("several.mat", "Phi (2x3), measurements (2x1)")]
    [InlineData("holed.png", "row 2, column 2 is not opaque")]
    [InlineData("colour.png", "Save a matrix, with two axes")]
    [InlineData("nested.mat", "holds no matrix")]
    [InlineData("far.xlsx", "the sheet claims more")]
    [InlineData("pages.tif", "2 pages")]
    [InlineData("diagonals.npz", "tocsr")]
    [InlineData("several.npz", "Phi (2x3), measurements (2), about (no numbers)")]
    [InlineData("several.xlsx", "Phi (5x4), Run 4 (3x2)")]
    public void What_cannot_be_used_is_named(string name, string cause) => AssertRefused(cause, () => Read(Fixture(name)));

    [Theory]
    [InlineData("signed-f8.npy")]
    [InlineData("signed-v6.mat")]
    [InlineData("plain-sparse-v7.mat")]
    [InlineData("plain-grey.png")]
    [InlineData("sound-i2.wav")]
    [InlineData("signed-sparse-v4.mat")]
    [InlineData("signed-csr.npz")]
    [InlineData("plain-table.gz")]
    [InlineData("plain-field.mat")]
    public void A_file_cut_anywhere_is_refused(string name)
    {
        byte[] whole = Fixture(name);
        Assert.All(Enumerable.Range(0, whole.Length), length => Assert.Throws<InputException>(() => Read(whole[..length])));
    }

    [Fact]
    public void A_wrong_checksum_is_noticed()
    {
        byte[] bytes = Fixture("plain-sparse-v7.mat");
        bytes[^1] ^= 1;
        AssertRefused("damaged", () => Read(bytes));
    }

    [Theory]
    [InlineData("(40000, 40000)", "truncated")]
    [InlineData("(999999999999, 999999999999)", "the limit is")]
    [InlineData("(0, 3)", "empty")]
    public void An_npy_header_is_checked_before_anything_is_allocated(string shape, string cause)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n");
        AssertRefusedCheaply(cause, [.. NpyFormat.Magic, 1, 0, (byte)header.Length, 0, .. header]);
    }

    [Fact]
    public void A_compressed_block_cannot_claim_more_than_it_could_hold()
    {
        const int Side = 16_000;
        int[] words = [14, 48 + (8 * Side * Side), 6, 8, 6, 0, 5, 8, Side, Side, (1 << 16) | 1, 'A', 9, 8 * Side * Side];
        byte[] block = Compress([.. words.SelectMany(BitConverter.GetBytes)]);
        AssertRefusedCheaply(
            "claims more", [.. Fixture("signed-v6.mat")[..128], 15, 0, 0, 0, .. BitConverter.GetBytes(block.Length), .. block]);
    }

    [Fact]
    public void An_image_cannot_be_larger_than_the_limit_or_than_it_says()
    {
        byte[] huge = Fixture("plain-grey.png");
        BinaryPrimitives.WriteInt64BigEndian(huge.AsSpan(16), (60_000L << 32) | 60_000);
        AssertRefusedCheaply("the limit for PNG", huge);

        byte[] bomb = Compress(new byte[10_000_000]);
        byte[] small = Fixture("plain-grey.png");
        AssertRefusedCheaply("unpacks to more",
            [.. small[..33], .. BitConverter.GetBytes(bomb.Length).Reverse(), .. "IDAT"u8, .. bomb, 0, 0, 0, 0, .. small[^12..]]);
    }

    private static byte[] Compress(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }
}
