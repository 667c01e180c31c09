using BitMiracle.LibTiff.Classic;

namespace HpSparse.Formats.Pictures;

/// <summary>A camera stores its pixels as its sensor lay, and tags how a viewer should turn them. The user is told of that.</summary>
internal static class Exif
{
    public static void NoteOrientation(ReadOnlySpan<byte> block, Action<string> note)
    {
        try
        {
            var tags = new TiffTags(new MemoryStream(block.ToArray()));
            NoteOrientation((Orientation)tags.All().FirstOrDefault(entry => entry.Tag == TiffTag.ORIENTATION).Value, note);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            // Viewers pass over a damaged block too.
        }
    }

    public static void NoteOrientation(Orientation orientation, Action<string> note)
    {
        string? shown = orientation switch
        {
            Orientation.TOPRIGHT or Orientation.BOTLEFT => "mirrored",
            Orientation.BOTRIGHT => "upside down",
            Orientation.RIGHTTOP => "turned to the right",
            Orientation.LEFTBOT => "turned to the left",
            Orientation.LEFTTOP or Orientation.RIGHTBOT => "turned and mirrored",
            _ => null,
        };
        if (shown is not null)
        {
            note($"its pixels are read as they are stored, but viewers show them {shown}. "
                + "To work in that orientation, export the picture from an editor.");
        }
    }
}
