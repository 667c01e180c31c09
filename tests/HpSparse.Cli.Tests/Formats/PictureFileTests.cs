using System.Buffers.Binary;
using HpSparse.Formats;
using static HpSparse.Cli.Tests.Support.Files;

namespace HpSparse.Cli.Tests.Formats;

/// <summary>Pictures that a viewer shows otherwise than they are stored, and files that hold more than one.</summary>
public sealed class PictureFileTests
{
    [Theory]
    [InlineData("mask.tif", "show 0 as white", 255, 0, 255, 255, 255, 0)]
    [InlineData("plain-white-is-zero.tif", "show 0 as white", 1, 0, 3, 40, 5, 0)]
    [InlineData("turned-palette.tif", "upside down", 1, 0, 3, 40, 5, 0)]
    [InlineData("turned.png", "turned to the right", 1, 0, 3, 40, 5, 0)]
    [InlineData("turned.jpg", "turned to the right", 1, 0, 3, 40, 5, 0)]
    public void Samples_are_read_as_stored_and_the_difference_is_noted(string file, string note, params int[] samples)
    {
        List<string> notes = [];
        DenseArray picture = Read(Fixture(file), notes: notes).ToDense();
        double loss = file.EndsWith(".jpg", StringComparison.Ordinal) ? 1 : 0;
        Assert.Equal("2x3", picture.Shape);
        Assert.All(samples.Zip(picture.Values), pair => Assert.Equal(pair.First, pair.Second, loss));
        Assert.Contains(note, Assert.Single(notes));
    }

    [Fact]
    public void A_damaged_note_of_orientation_is_passed_over()
    {
        byte[] file = Fixture("turned.jpg");
        file[file.AsSpan().IndexOf("Exif"u8) + 11] = 0xFF;
        List<string> notes = [];
        Assert.Equal(Read(Fixture("turned.jpg")).ToDense().Values, Read(file, notes: notes).ToDense().Values);
        Assert.Empty(notes);
    }

    [Theory]
    [InlineData("stack-imagej.tif", "a stack of frames")]
    [InlineData("stack-truncated.tif", "a stack of frames")]
    [InlineData("stack-volume.tif", "a stack of frames")]
    [InlineData("stack-metamorph.tif", "a stack of frames")]
    [InlineData("raw.tif", "is a preview")]
    [InlineData("frames.png", "an animation")]
    public void One_picture_does_not_pass_for_the_whole_file(string file, string cause) => AssertRefused(cause, () => Read(Fixture(file)));

    [Fact]
    public void A_transparent_pixel_of_floats_is_a_gap()
    {
        double[] samples = Read(Fixture("holed-float.tif"), Role.SignalWithGaps).ToDense().Values;
        Assert.Equal([40, 40, 0, double.NaN, double.NaN, double.NaN], samples[9..15]);
        AssertRefused("row 2, column 2 is not opaque", () => Read(Fixture("holed-float.tif"), Role.Signal));
    }

    [Fact]
    public void A_page_that_follows_itself_is_refused()
    {
        const int FirstPage = 8, TagBytes = 12;
        byte[] file = Fixture("mask.tif");
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(FirstPage + 2 + (TagBytes * file[FirstPage])), FirstPage);
        AssertRefused("more tags than it holds", () => Read(file));
    }
}
