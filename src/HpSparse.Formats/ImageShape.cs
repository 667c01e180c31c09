using System.Globalization;

namespace HpSparse.Formats;

/// <summary>The size of an image whose rows, joined end to end, are the signal.</summary>
internal readonly record struct ImageShape(int Height, int Width)
{
    public long Pixels => (long)Height * Width;

    public static ImageShape? TryParse(string text) =>
        text.Split('x', 'X', '×') is [string height, string width] && Side(height) is int rows and > 0 && Side(width) is int columns and > 0
            ? new(rows, columns)
            : null;

    /// <summary>The picture that has these rows for its channels.</summary>
    public DenseArray Arrange(DenseArray channels) =>
        channels.Transpose().Reshape(Height, Width * channels.Rows) with { Depth = channels.Rows };

    public override string ToString() => $"{Height}x{Width}";

    private static int? Side(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int side) ? side : null;
}
