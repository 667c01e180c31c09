using BitMiracle.LibTiff.Classic;

namespace HpSparse.Formats.Pictures;

/// <summary>Lists the tags of a TIFF, or of the Exif block that a JPEG or a PNG keeps in the same form.</summary>
internal sealed class TiffTags
{
    private readonly Stream _stream;
    private readonly bool _bigEndian;

    /// <summary>The size of a count or an address: 8 in a BigTIFF.</summary>
    private readonly int _word;

    public TiffTags(Stream stream)
    {
        _stream = stream;
        stream.Position = 0;
        _bigEndian = stream.ReadByte() == 'M';
        stream.Position = 2;
        _word = Next(2) == 43 ? 8 : 4;
    }

    /// <summary>The tags of one page after another. A value means something only where it is a single whole number.</summary>
    public IEnumerable<(TiffTag Tag, double Count, double Value)> All()
    {
        _stream.Position = _word;
        double room = _stream.Length / (4 + (2 * _word));
        for (double page = Next(_word); page > 0; page = Next(_word))
        {
            _stream.Position = (long)Math.Min(page, _stream.Length);
            double tags = Next(_word == 8 ? 8 : 2);
            room -= tags + 1;
            if (room < 0)
            {
                throw new InvalidDataException("it lists more tags than it holds");
            }

            for (; tags > 0; tags--)
            {
                var tag = (TiffTag)Next(2);
                int size = (TiffType)Next(2) == TiffType.SHORT ? 2 : 4;
                (double count, double value) = (Next(_word), Next(size));
                _stream.Position += _word - size;
                yield return (tag, count, value);
            }
        }
    }

    private double Next(int bytes) => ElementType.Find('u', bytes, _bigEndian)!.ReadOne(_stream);
}
