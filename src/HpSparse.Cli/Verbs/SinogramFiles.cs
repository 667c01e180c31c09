using HpSparse.Cli.Options;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>Reads a sinogram, with one view in each row, and the angles of its views.</summary>
internal static class SinogramFiles
{
    public static (Instrument Projection, ChannelLayout Layout) Read(string path, string anglesPath, Inputs inputs, Action<string> note)
    {
        (NumberArray given, DenseArray file) = inputs.Read(
            (anglesPath, Role.Signal), (path, Role.Measurements), (angles, views) => angles.IsVector && angles.Count == views.Rows);
        DenseArray list = InputException.About(anglesPath, given.ToDense).RequireReal($"{anglesPath}: the angles are complex.");
        if (!list.IsVector)
        {
            throw new InputException($"{anglesPath} is {list.Shape}; it must be a vector, with the angle of each view in degrees.");
        }

        int detectors = file.Columns / file.Depth;
        if (list.Count != file.Rows)
        {
            string hint = list.Count == detectors ? " Its transpose would fit: scikit-image's radon puts the views in columns." : "";
            throw new InputException(
                $"{anglesPath} has {Plural.Of(list.Count, "angle")} and {path} is {file.Shape}; it must have a row for each angle.{hint}");
        }

        double least = list.Values.Min(), most = list.Values.Max();
        if (most > least && most - least <= Math.Tau)
        {
            note($"the angles of {anglesPath} run only from {least:G3} to {most:G3} degrees. If they are radians, convert them.");
        }

        return (InputException.About(path, () => new Projection(detectors, list.Values)), ChannelLayout.OfPicture(file));
    }
}
