using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using HpSparse.Formats;
using HpSparse.Formats.Hdf5;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>Holds the HDF5 reader to h5py, on the files of Fixtures/generate_hdf5.py.</summary>
public sealed class Hdf5Tests
{
    private static readonly double[] Values = [.. Enumerable.Range(0, 63).Select(index => (index * 37 % 101) - 50.0)];

    public static Dictionary<string, byte[]> Archive { get; } = Unpack();

    public static TheoryData<string> Grid =>
        [.. Archive.Keys.Where(name => Path.GetExtension(name) == ".npz").Select(name => Path.GetFileNameWithoutExtension(name))];

    [Theory]
    [MemberData(nameof(Grid))]
    public void Every_dataset_reads_as_it_does_in_h5py(string file)
    {
        using var expected = new ZipArchive(new MemoryStream(Archive[$"{file}.npz"]));
        Assert.NotEmpty(expected.Entries);
        Assert.All(expected.Entries.Select(entry => Path.GetFileNameWithoutExtension(entry.Name)), name =>
        {
            DenseArray theirs = Read(Archive[$"{file}.npz"], Role.Signal, name).ToDense();
            DenseArray ours = Read(Archive[$"{file}.h5"], Role.Signal, name).ToDense();
            Assert.Equal((theirs.Shape, theirs.Parts), (ours.Shape, ours.Parts));
            Assert.Equal(theirs.Values, ours.Values);
        });
    }

    [Theory]
    [InlineData("earliest-crowd.h5", 4)]
    [InlineData("latest-crowd.h5", 600)]
    public void Every_member_of_a_large_group_is_found(string file, int letters)
    {
        IEnumerable<string> names = Enumerable.Range(0, 1200).Select(number => $"{number:0000}".PadRight(letters, 'x'));
        Assert.Equal([.. names, "A"], new Hdf5File(new MemoryStream(Archive[file])).Root.Links.Keys.Order(StringComparer.Ordinal));
        AssertHolds(Read(Archive[file], variable: names.Last()), 7, Values);
    }

    [Fact]
    public void The_class_of_a_variable_is_found_among_many_attributes()
    {
        AssertHolds(Read(Archive["classes.h5"]), 7, Values);
        AssertRefused("about (char) is not a matrix", () => Read(Archive["classes.h5"], variable: "about"));
    }

    [Theory]
    [InlineData("external", "kept in other files")]
    [InlineData("virtual", "kept in other files")]
    [InlineData("linked", "kept in other files")]
    [InlineData("circle", "circle (link to nothing in this file)")]
    [InlineData("root/A", "no single item")]
    [InlineData("szip", "filter 4, 'szip', which is not supported. Save it with gzip")]
    [InlineData("bfloat", "astype(float)")]
    [InlineData("unlike", "astype(float)")]
    [InlineData("overlong", "a chunk has the wrong size")]
    [InlineData("record", "record (no numbers)")]
    [InlineData("text", "text (no numbers)")]
    [InlineData("null", "null (empty)")]
    public void What_cannot_be_read_is_refused_and_spoils_nothing_else(string name, string cause)
    {
        AssertRefused(cause, () => Read(Archive["refused.h5"], variable: name));
        AssertHolds(Read(Archive["refused.h5"], variable: "A"), 7, Values);
    }

    [Theory]
    [InlineData("shared-messages.h5", "shared HDF5 messages")]
    [InlineData("packed-group.h5", "groups are compressed")]
    public void Metadata_of_a_rare_form_is_refused(string file, string cause) => AssertRefused(cause, () => Read(Archive[file]));

    [Theory]
    [InlineData("HDF\r\n\u001A\n\0", "damaged or too new")]
    [InlineData("SNOD", "no SNOD is where one should be")]
    [InlineData("\u0003\0\0\0\u0004\0\0\0\u0002", "the chunks do not fit")]
    public void A_changed_field_is_noticed(string endingInField, string cause)
    {
        byte[] file = [.. Archive["earliest-layouts.h5"]];
        file[file.AsSpan().IndexOf(Encoding.ASCII.GetBytes(endingInField)) + endingInField.Length - 1] = 9;
        AssertRefused(cause, () => Read(file, variable: "implicit"));
    }

    [Fact]
    public void A_scale_that_is_not_applied_is_noted()
    {
        List<string> notes = [];
        AssertHolds(Read(Archive["refused.h5"], variable: "packed", notes: notes), 7, Values);
        Assert.Contains("without its scale_factor", Assert.Single(notes));
    }

    [Fact]
    public void A_changed_chunk_fails_its_checksum()
    {
        byte[] file = [.. Archive["refused.h5"]];
        AssertHolds(Read(file, variable: "checked"), 2, 1234.5, 6);
        file[file.AsSpan().IndexOf(BitConverter.GetBytes(1234.5))] ^= 1;
        AssertRefused("checksum", () => Read(file, variable: "checked"));
    }

    [Theory]
    [InlineData("latest-layouts.h5")]
    [InlineData("user-block-layouts.h5")]
    public void A_file_that_lacks_its_last_byte_is_refused(string file) =>
        AssertRefused("truncated", () => Read(Archive[file][..^1], variable: "contiguous"));

    [Fact]
    public void A_tree_that_holds_itself_is_refused()
    {
        const int Level = 5, FirstChild = 32;
        byte[] file = Fixture("signed-f4.h5");
        int tree = file.AsSpan().IndexOf("TREE"u8);
        file[tree + Level] = 1;
        BitConverter.GetBytes((long)tree).CopyTo(file, tree + FirstChild);
        AssertRefused("in a circle", () => Read(file));
    }

    private static Dictionary<string, byte[]> Unpack()
    {
        using var archive = new TarReader(new GZipStream(new MemoryStream(Fixture("hdf5.tar.gz")), CompressionMode.Decompress));
        Dictionary<string, byte[]> files = [];
        while (archive.GetNextEntry() is { DataStream: { } content } entry)
        {
            content.ReadExactly(files[entry.Name] = new byte[entry.Length]);
        }

        return files;
    }
}
