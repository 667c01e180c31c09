using System.Numerics.Tensors;
using HpSparse.Formats.Matlab;
using HpSparse.Formats.Pictures;
using HpSparse.Formats.Text;

namespace HpSparse.Formats;

/// <summary>Writes numbers in the format that a file's extension names.</summary>
internal static class ArrayWriter
{
    /// <summary>The formats that hold any matrix, real or complex.</summary>
    private static readonly string[] General = [".npy", ".csv", ".tsv", ".txt", ".mtx", ".mat", ".cfl"];

    /// <summary>The checked output at <paramref name="path"/>, if there is one.</summary>
    public static OutputFile? Prepare(string? path, params string[] otherExtensions) =>
        path is null ? null : new(path, [.. General, .. otherExtensions]);

    /// <summary>Refuses, ahead of the work, a result that the format cannot hold.</summary>
    public static void CheckFits(OutputFile? file, long entries, int parts, int depth = 1)
    {
        if (file is not null && depth > 1 && file.Extension is not (".npy" or ".mat")
            && (file.Extension, depth) != (".png", Pixels.Colours))
        {
            throw new InputException($"{file.Name}: the result has three axes, which this format cannot hold. Write it as .npy.");
        }

        if (file is not null && parts == 2 && !General.Contains(file.Extension))
        {
            throw new InputException($"{file.Name}: the result is complex, and this format holds only real numbers. Write it as .npy.");
        }

        long most = file?.Extension switch
        {
            ".mat" => MatFormat.MaxWrittenEntries / parts,
            ".png" => (long)Limits.MaxPixels * depth,
            ".wav" => WavFormat.MaxWrittenSamples,
            _ => long.MaxValue,
        };
        if (entries > most)
        {
            throw new InputException(
                $"{file!.Name}: the result has {entries:N0} entries, and this format holds {most:N0}. Write it as .npy.");
        }
    }

    /// <summary>The same for a result that will be shaped like <paramref name="array"/>.</summary>
    public static void CheckFits(OutputFile? file, DenseArray array)
    {
        CheckFits(file, array.Count, array.Parts, array.Depth);
        if (file?.Extension == ".wav" && array.SampleRate is null)
        {
            throw new InputException($"{file.Name}: a WAV file needs a sample rate, and no input is a WAV file. Write .csv or .npy.");
        }
    }

    /// <summary>Writes <paramref name="array"/>; <paramref name="symbol"/> names its variable in a MATLAB file.</summary>
    public static void Write(OutputFile file, DenseArray array, char symbol, Action<string> note)
    {
        CheckFits(file, array);
        if (file.Extension == ".cfl")
        {
            CflFormat.Write(file, array);
            return;
        }

        file.Write(file.Extension switch
        {
            ".npy" => stream => NpyFormat.Write(stream, array),
            ".csv" => stream => TableWriter.Write(stream, array, ','),
            ".tsv" => stream => TableWriter.Write(stream, array, '\t'),
            ".mtx" => stream => MatrixMarketFormat.Write(stream, array),
            ".mat" => stream => MatFormat.Write(stream, array, symbol),
            ".png" => stream => PngFormat.Write(stream, array),
            ".wav" => stream => WavFormat.Write(stream, array),
            _ => stream => TableWriter.Write(stream, array, ' '),
        });
        if (file.Extension == ".png" && array.Bits == 8)
        {
            NoteRange(file, array.Values, note);
        }
    }

    /// <summary>A recovered photograph overshoots a little at its edges; anything more means that it is in other units.</summary>
    private static void NoteRange(OutputFile file, double[] pixels, Action<string> note)
    {
        double least = TensorPrimitives.Min<double>(pixels);
        double most = TensorPrimitives.Max<double>(pixels);
        if (most < 4 || most > 384 || least < -128)
        {
            note(
                $"{file.Name}: the values run from {least:G4} to {most:G4}, and a PNG keeps whole numbers from 0 to 255. "
                + "Write .npy to keep them.");
        }
    }
}
