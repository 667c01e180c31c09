using System.Globalization;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;

namespace HpSparse.Formats.Pictures;

/// <summary>Finds the one picture of a TIFF. Previews do not count, and a stack does, even if it lists only its first frame.</summary>
internal static partial class TiffPages
{
    /// <summary>MetaMorph's tag has an entry for each frame.</summary>
    private const TiffTag MetaMorphFrames = (TiffTag)33629;

    public static void TurnToOnlyPicture(Tiff tiff, TiffTags tags)
    {
        List<short> pictures = [];
        do
        {
            if (((FileType)(tiff.GetField(TiffTag.SUBFILETYPE)?[0].ToInt() ?? 0) & FileType.REDUCEDIMAGE) == 0)
            {
                pictures.Add(tiff.CurrentDirectory());
            }
        }
        while (pictures.Count < 2 && tiff.ReadDirectory());

        if (pictures.Count > 1)
        {
            throw new InputException($"the TIFF has {tiff.NumberOfDirectories()} pages. Save one of them by itself.");
        }

        tiff.SetDirectory(pictures.FirstOrDefault());
        if (pictures.Count == 0 && tiff.GetField(TiffTag.SUBIFD) is not null)
        {
            throw new InputException("its only page is a preview, as in a camera's raw file. Export the picture as a plain TIFF.");
        }

        if (IsStack(tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "") || tags.All().Any(
            entry => entry is { Tag: MetaMorphFrames, Count: > 1 } or { Tag: TiffTag.IMAGEDEPTH, Value: > 1 }))
        {
            throw new InputException("the TIFF is a stack of frames. Save one of them by itself.");
        }
    }

    private static bool IsStack(string description) => TruncatedSeries().IsMatch(description)
        || (ImageJFrames().Match(description) is { Success: true } frames
            && double.Parse(frames.Groups[1].ValueSpan, CultureInfo.InvariantCulture) > 1);

    [GeneratedRegex("^ImageJ=.*\nimages=([0-9]+)", RegexOptions.Singleline)]
    private static partial Regex ImageJFrames();

    /// <summary>As tifffile describes one.</summary>
    [GeneratedRegex("\"truncated\": *true")]
    private static partial Regex TruncatedSeries();
}
