namespace HpSparse.Reference;

/// <summary>A blur and a parallel-beam projection, pixel by pixel.</summary>
public static class ReferenceInstruments
{
    /// <summary>The convolution at each place where the whole kernel lies on the scene.</summary>
    public static double[][] Convolve(double[][] scene, double[][] kernel) =>
        Plain.Build(scene.Length - kernel.Length + 1, scene[0].Length - kernel[0].Length + 1, (row, column) =>
        {
            double sum = 0;
            for (int i = 0; i < kernel.Length; i++)
            {
                for (int j = 0; j < kernel[0].Length; j++)
                {
                    sum += kernel[i][j] * scene[row + kernel.Length - 1 - i][column + kernel[0].Length - 1 - j];
                }
            }

            return sum;
        });

    /// <summary>The rows of the projection's matrix, view after view.</summary>
    public static IEnumerable<double[]> RadonRows(int side, double[] degrees, int detectors)
    {
        foreach (double angle in degrees)
        {
            (double sin, double cos) = double.SinCosPi(angle / 180);
            bool isUpright = Math.Abs(cos) >= Math.Abs(sin);
            (double along, double across) = isUpright ? (cos, -sin) : (-sin, cos);
            double shear = across / along;
            double[] footprint = [.. Enumerable.Range(0, 17).Select(eighths => Footprint(eighths / 8.0, shear) / Math.Abs(along))];
            for (int detector = 0; detector < detectors; detector++)
            {
                double[][] weights = Plain.Build(side, side, (row, column) =>
                {
                    // In eighths of a pixel. The shift of each line is rounded to one, and a detector is interpolated between even ones.
                    (int line, int pixel) = isUpright ? (row, column) : (column, row);
                    int shadow = (8 * (pixel - (side / 2))) + (int)Math.Round(8 * shear * (line - (side / 2)));
                    double place = 8 * (detector - (detectors / 2)) / along, below = 2 * Math.Floor(place / 2);
                    double At(double sample) => footprint[(int)Math.Min(16, Math.Abs(sample - shadow))];
                    return double.Lerp(At(below), At(below + 2), (place - below) / 2);
                });
                yield return [.. weights.SelectMany(row => row)];
            }
        }
    }

    /// <summary>∫ tent(v)·tent(distance + shear·v) dv, by Simpson's rule, which is exact between the corners of the tents.</summary>
    private static double Footprint(double distance, double shear)
    {
        double Height(double v) => Math.Max(0, 1 - Math.Abs(v)) * Math.Max(0, 1 - Math.Abs(distance + (shear * v)));
        double[] corners = [-1, 0, 1];
        double[] cuts = [.. corners.Select(corner => (corner - distance) / shear).Where(v => Math.Abs(v) < 1).Concat(corners).Order()];
        return cuts.Zip(cuts[1..], (a, b) => (b - a) / 6 * (Height(a) + (4 * Height((a + b) / 2)) + Height(b))).Sum();
    }
}
