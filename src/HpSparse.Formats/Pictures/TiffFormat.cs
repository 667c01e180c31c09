using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace HpSparse.Formats.Pictures;

/// <summary>
/// A TIFF of one picture. Grey and colour samples of 8 bits or more keep their values; any other kind is read as 8-bit colour.
/// </summary>
internal sealed class TiffFormat(Tiff tiff, long fileBytes)
{
    /// <summary>LZW can shrink a flat picture somewhat further than deflate.</summary>
    private const int MostRatio = 4096;

    private readonly int _width = Field(tiff, TiffTag.IMAGEWIDTH);
    private readonly int _height = Field(tiff, TiffTag.IMAGELENGTH);
    private readonly int _channels = Field(tiff, TiffTag.SAMPLESPERPIXEL);
    private readonly int _bits = Field(tiff, TiffTag.BITSPERSAMPLE);

    public static DenseArray Read(Stream stream, bool allowsGaps, Action<string> note) => InputException.Decoding("TIFF", () =>
    {
        // The library takes memory for whatever a tag claims: for its values, and for a place for each row.
        var tags = new TiffTags(stream);
        foreach ((TiffTag tag, double count, double value) in tags.All())
        {
            Limits.CheckClaim(count, stream.Length, "a tag", ratio: 1);
            Limits.CheckClaim(tag is TiffTag.IMAGEWIDTH or TiffTag.IMAGELENGTH ? value : 0, stream.Length, "the image", MostRatio);
        }

        stream.Position = 0;
        Tiff.SetErrorHandler(new Complaints());
        using Tiff tiff = Tiff.ClientOpen("", "r", stream, new Borrowed()) ?? throw new InvalidDataException("no usable header");
        TiffPages.TurnToOnlyPicture(tiff, tags);
        return new TiffFormat(tiff, stream.Length).Read(allowsGaps, note);
    });

    private static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private DenseArray Read(bool allowsGaps, Action<string> note)
    {
        Limits.CheckPicture(_height, _width, "TIFF");
        Limits.CheckClaim((double)_height * _width * _channels * _bits / 8, fileBytes, $"a {_height}x{_width} image", MostRatio);
        long[] stored = tiff.GetField(TiffTag.STRIPBYTECOUNTS)?[0].TolongArray() ?? [];
        Limits.CheckClaim(stored.DefaultIfEmpty().Max(), fileBytes, "a strip", ratio: 1);
        char kind = (SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT) switch
        {
            SampleFormat.INT => 'i',
            SampleFormat.IEEEFP => 'f',
            SampleFormat.UINT or SampleFormat.VOID => 'u',
            _ => throw new InputException("the TIFF has complex samples. Save it as .npy."),
        };
        var colours = (Photometric)Field(tiff, TiffTag.PHOTOMETRIC);
        var orientation = (Orientation)Field(tiff, TiffTag.ORIENTATION);
        Exif.NoteOrientation(orientation, note);
        if (colours == Photometric.MINISWHITE)
        {
            note("its samples are read as they are stored, but viewers show 0 as white.");
        }

        if ((colours, _channels) is (Photometric.MINISBLACK or Photometric.MINISWHITE, 1 or 2) or (Photometric.RGB, 3 or 4) && _bits >= 8)
        {
            double[] samples = ReadSamples(_bits % 8 == 0 ? ElementType.Find(kind, _bits / 8) : null);
            double opaque = kind == 'f' ? 1 : Math.ScaleB(1, kind == 'i' ? _bits - 1 : _bits) - 1;
            return Pixels.Collect(new(_height, _width), _channels, opaque, allowsGaps, index => samples[index]) with { Bits = _bits };
        }

        // The library gives what a viewer would show. Asking for the file's own orientation, and inverting again, undoes that.
        int[] packed = _bits > 8 || (colours == Photometric.MINISBLACK && _channels > 1) ? throw Unsupported() : new int[_height * _width];
        int inversion = colours == Photometric.MINISWHITE ? 0xFF_FFFF : 0;
        return tiff.ReadRGBAImageOriented(_width, _height, packed, orientation, stopOnError: true)
            ? Pixels.Collect(new(_height, _width), channels: 4, byte.MaxValue, allowsGaps, index =>
                (byte)((packed[index / 4] ^ inversion) >> (index % 4 * 8)))
            : throw Unsupported();
    }

    private InputException Unsupported() => new($"a TIFF with {_channels} channels of {_bits} bits is not supported. Save it as .npy.");

    /// <summary>A strip is a tile as wide as the picture. Channels stand together, or each in tiles of its own.</summary>
    private double[] ReadSamples(ElementType? type)
    {
        bool isTiled = tiff.IsTiled();
        int width = isTiled ? Field(tiff, TiffTag.TILEWIDTH) : _width;
        int height = isTiled ? Field(tiff, TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), _height);
        int together = (PlanarConfig)Field(tiff, TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? 1 : _channels;
        Limits.CheckPicture(height, width, "a TIFF's tile");
        Limits.CheckClaim((double)height * width, fileBytes, "a tile", MostRatio);
        byte[] tile = new byte[checked(height * width * together * (type ?? throw Unsupported()).Size)];
        double[] samples = DenseArray.Allocate(_height, (long)_width * _channels).Values;
        IEnumerable<(int, int, int)> corners =
            from plane in Enumerable.Range(0, _channels / together)
            from down in Enumerable.Range(0, (_height + height - 1) / height)
            from across in Enumerable.Range(0, (_width + width - 1) / width)
            select (plane, down * height, across * width);
        foreach ((int index, (int plane, int top, int left)) in corners.Index())
        {
            int count = Math.Min(height, _height - top) * width * together;
            int read = isTiled ? tiff.ReadEncodedTile(index, tile, 0, tile.Length) : tiff.ReadEncodedStrip(index, tile, 0, tile.Length);
            type.Read(new MemoryStream(tile, 0, Math.Max(read, 0)), count, (place, value) =>
            {
                (int row, int column) = Math.DivRem(place / together, width);
                if (left + column < _width)
                {
                    samples[((((top + row) * _width) + left + column) * _channels) + plane + (place % together)] = value;
                }
            });
        }

        return samples;
    }

    /// <summary>The library would print its errors and go on with what it has.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
            throw new InvalidDataException(string.Format(CultureInfo.InvariantCulture, format, args));

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }

    private sealed class Borrowed : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }
}
