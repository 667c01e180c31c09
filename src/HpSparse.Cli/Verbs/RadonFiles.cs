using HpSparse.Cli.Options;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>Reads a sinogram or the picture that casts one, and the angles of its views.</summary>
internal static class RadonFiles
{
    public static (Instrument Projection, ChannelLayout Layout) ReadSinogram(string path, string angles, Inputs inputs, Action<string> note)
    {
        (NumberArray given, DenseArray file) =
            inputs.Read((angles, Role.Signal), (path, Role.Measurements), (list, views) => list.IsVector && list.Count == views.Rows);
        double[] degrees = Degrees(angles, InputException.About(angles, given.ToDense), note);
        int detectors = file.Columns / file.Depth;
        if (degrees.Length != file.Rows)
        {
            string hint = degrees.Length == detectors ? " Its transpose would fit: scikit-image's radon puts the views in columns." : "";
            throw new InputException(
                $"{angles} has {Plural.Of(degrees.Length, "angle")} and {path} is {file.Shape}; it must have a row for each angle.{hint}");
        }

        return (InputException.About(path, () => new Projection(detectors, degrees)), ChannelLayout.OfPicture(file));
    }

    public static (Instrument Projection, ChannelLayout Layout) ReadPicture(string path, string angles, Inputs inputs, Action<string> note)
    {
        DenseArray file = inputs.Read(path, shape => shape.Rows == shape.Columns);
        if (file.Rows != file.Columns / file.Depth)
        {
            throw new InputException($"{path} is {file.Shape}; 'radon' takes a square picture.");
        }

        // No sinogram tells how many angles there are, and a first line of 0 is one, not a header.
        double[] degrees = Degrees(angles, inputs.Read(angles, shape => shape.IsVector, Role.Stream), note);
        return (InputException.About(path, () => new Projection(file.Rows, degrees)), ChannelLayout.OfPicture(file));
    }

    private static double[] Degrees(string path, DenseArray file, Action<string> note)
    {
        double[] degrees = file.IsVector
            ? file.RequireReal($"{path}: the angles are complex.").Values
            : throw new InputException($"{path} is {file.Shape}; it must be a vector, with the angle of each view in degrees.");
        double least = degrees.Min(), most = degrees.Max();
        if (most > least && most - least <= Math.Tau)
        {
            note($"the angles of {path} run only from {least:G3} to {most:G3} degrees. If they are radians, convert them.");
        }

        return degrees;
    }
}
