namespace HpSparse.Reference;

/// <summary>The wavelet transform of any size, as the manual describes its layout.</summary>
public static class ReferenceWavelet
{
    public static double[] Analyze(double[] lowPass, double[][] image)
    {
        image = image[0].Length == 1 ? Plain.Transpose(image) : image;
        return Analyze(lowPass, image, leastSide: Shortest(image) < 32 ? 2 : 16);
    }

    private static int Shortest(double[][] image) => image.Length == 1 ? image[0].Length : Math.Min(image.Length, image[0].Length);

    private static double[] Analyze(double[] lowPass, double[][] image, int leastSide)
    {
        if (Shortest(image) < 2 * leastSide)
        {
            return [.. image.SelectMany(row => row)];
        }

        int rows = Math.Max(1, image.Length / 2 * 2), columns = image[0].Length / 2 * 2;
        double[][] core = [.. image.Take(rows).Select(row => row[..columns])];
        double[] lastRow = rows < image.Length ? Analyze(lowPass, [image[^1]]) : [];
        double[] lastColumn = columns < image[0].Length ? Analyze(lowPass, [[.. image.Take(rows).Select(row => row[^1])]]) : [];
        double[] highPass = [.. lowPass.Reverse().Select((tap, k) => k % 2 == 0 ? tap : -tap)];
        double[][] Band(double[] down, double[] across) =>
            Filter(across, rows == 1 ? core : Plain.Transpose(Filter(down, Plain.Transpose(core))));
        double[][] details = rows == 1
            ? Band([], highPass)
            : [.. Band(highPass, lowPass), .. Band(lowPass, highPass), .. Band(highPass, highPass)];
        return [.. Analyze(lowPass, Band(lowPass, lowPass), leastSide), .. details.SelectMany(row => row), .. lastRow, .. lastColumn];
    }

    private static double[][] Filter(double[] taps, double[][] rows) => Plain.Build(rows.Length, rows[0].Length / 2, (row, i) =>
        taps.Select((tap, k) => tap * rows[row][((2 * i) + k + 1 - (taps.Length / 2) + (4 * rows[0].Length)) % rows[0].Length]).Sum());
}
