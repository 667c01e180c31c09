using System.CommandLine;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Options;

/// <summary>The MATRIX argument: a file or a generator.</summary>
internal static class MatrixArgument
{
    public static Argument<string> Create() => new("MATRIX")
    {
        Description = "A file, FILE:NAME, or a generator KIND:MxN:SEED whose KIND is gaussian, bernoulli, dct or hadamard.",
    };

    /// <summary>Opens a matrix and a file of signals, each in the reading that fits the other.</summary>
    /// <param name="argument">MATRIX.</param>
    /// <param name="signals">The other file.</param>
    /// <param name="bytesPerEntry">An oversized generator is refused ahead of any other complaint that its size would lead to.</param>
    /// <param name="fit">Takes the shapes of the two.</param>
    /// <param name="inputs">Opens files.</param>
    /// <param name="role">What the other file is wanted for.</param>
    public static (MatrixSource Matrix, DenseArray Signals) Open(
        string argument, string signals, int bytesPerEntry, Func<Axes, Axes, bool> fit, Inputs inputs, Role role = Role.Signal)
    {
        if (!File.Exists(argument)
            && InputException.About(argument, () => Generator.Parse(argument)?.Affordable(bytesPerEntry)) is { } generator)
        {
            var size = new Axes(generator.Rows, generator.Columns);
            return (new(argument, generator, null), inputs.Read(signals, shape => fit(size, shape), role));
        }

        (NumberArray matrix, DenseArray file) = inputs.Read((argument, Role.Matrix), (signals, role), fit);
        return (new(argument, null, matrix), file);
    }
}
