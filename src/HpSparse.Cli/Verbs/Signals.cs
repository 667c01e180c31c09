using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>Signals of one length, each a row of <see cref="Table"/> as the solvers take them, and how their file laid them out.</summary>
internal sealed record Signals(DenseArray Table, bool IsRow = false, bool IsFlat = false)
{
    public int Count => Table.Rows;

    /// <summary>Whether a file of this shape holds signals of this length: in its columns, in its one row, or as an image.</summary>
    public static bool Fit(Axes file, long length, ImageShape? shape = null) => shape is { } image
        ? (file.Rows, file.Columns) == (image.Height, image.Width) || (file.IsVector && file.Count == image.Pixels)
        : file.Depth == 1 && (file.Rows == length || (file.Rows == 1 && file.Columns == length));

    /// <summary>The columns of <paramref name="file"/>, or its one row, as the measurements that <paramref name="matrix"/> takes.</summary>
    public static Signals Measurements(string path, DenseArray file, MatrixSource matrix, bool allowsMissing)
    {
        if (Arrange(file, matrix.Rows) is { } measurements)
        {
            return measurements;
        }

        InputException mismatch = Mismatch(path, file, matrix, matrix.Rows, matrix.Columns, "row");
        bool mayLackGaps = file.MayHideGaps && (file.Rows == 1 ? file.Columns : file.Rows) < matrix.Rows;
        throw !mayLackGaps ? mismatch
            : mismatch.And(allowsMissing ? "Write NaN for each lost measurement." : "If what is empty there is lost, add --missing.");
    }

    /// <summary>
    /// The columns of <paramref name="file"/>, its one row or its pixels, as signals that <paramref name="matrix"/> can measure.
    /// </summary>
    public static Signals Unknowns(string path, DenseArray file, MatrixSource matrix, ImageShape? shape)
    {
        if (shape is not { } image)
        {
            return Arrange(file, matrix.Columns) ?? throw Mismatch(path, file, matrix, matrix.Columns, matrix.Rows, "column");
        }

        if (Fit(file.Axes, matrix.Columns, image))
        {
            int channels = (int)(file.Count / image.Pixels);
            return new(file.Reshape((int)image.Pixels, channels).Transpose(), IsFlat: channels == 1);
        }

        string hint = (file.Columns, file.Rows) == (image.Height, image.Width) ? " Its transpose would fit: the height comes first." : "";
        throw new InputException($"{path} is {file.Shape} and {(matrix.Instrument is null ? "--shape" : "the image")} is {image}.{hint}");
    }

    /// <summary>Lays out <paramref name="results"/>, one row for each signal, as these signals were laid out in their file.</summary>
    public DenseArray LayOut(DenseArray results) => IsRow ? results : results.Transpose() with { IsFlat = IsFlat };

    private static Signals? Arrange(DenseArray file, int length) =>
        file.Depth > 1 ? null
        : file.Rows == length ? new(file.Transpose(), IsFlat: file.IsFlat)
        : file.Rows == 1 && file.Columns == length ? new(file, IsRow: true)
        : null;

    private static InputException Mismatch(string path, DenseArray file, MatrixSource matrix, int wanted, int otherSide, string side)
    {
        int length = file.Rows == 1 ? file.Columns : file.Rows;
        string hint = "";
        if (file.Columns == wanted)
        {
            hint = $" The transpose of {path} would fit: each signal is a column.";
        }
        else if (side == "column" && file.Count == wanted)
        {
            hint = $" If it is one image, add --shape {file.Shape}.";
        }
        else if (length == otherSide)
        {
            hint = " The transpose of the matrix would fit.";
        }
        else if (file.Rows == wanted + 1)
        {
            hint = " If its first line is a header, add --header yes.";
        }

        return new(
            $"{path} is {file.Shape} and the matrix {matrix.Name} is {matrix.Shape}; it must have {wanted} rows, "
            + $"one for each {side} of the matrix.{hint}");
    }
}
