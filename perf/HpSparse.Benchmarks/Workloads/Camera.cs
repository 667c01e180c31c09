using StbImageSharp;

namespace HpSparse.Benchmarks.Workloads;

/// <summary>The example's photograph.</summary>
internal static class Camera
{
    public const int Side = 512;

    /// <summary>A square of it, repeated or cut to size.</summary>
    public static T[] Pixels<T>(int side = Side)
        where T : INumberBase<T>
    {
        byte[] file = File.ReadAllBytes(Repository.Find("docs/examples/camera/camera.png"));
        byte[] grey = ImageResult.FromMemory(file, ColorComponents.Grey).Data;
        return [.. Enumerable.Range(0, side * side).Select(i => T.CreateChecked(grey[(i / side % Side * Side) + (i % side % Side)]))];
    }

    /// <summary>The PSNR of an estimate.</summary>
    public static double Decibels(double[] estimate)
    {
        double[] truth = Pixels<double>((int)Math.Sqrt(estimate.Length));
        return 10 * Math.Log10(255 * 255 / truth.Zip(estimate, (pixel, found) => Math.Pow(pixel - found, 2)).Average());
    }
}
