using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Server.Models;

/// <summary>What a PUT says of a model: the description that the command has too, and what only a server needs.</summary>
internal sealed record Recipe(ModelDescription Description, string? Matrix, int JointSignals, bool IsComplex, bool IsReplicated)
{
    private const string MatrixName = "matrix", JointName = "joint", ComplexFlag = "--complex", ReplicatedFlag = "--replicated";

    public static Recipe Parse(IReadOnlyDictionary<string, string> options)
    {
        Dictionary<ModelOption, string> given = [];
        (int jointSignals, bool isComplex, bool isReplicated) = (1, false, false);
        foreach ((string name, string text) in options.Where(option => option.Key != MatrixName))
        {
            switch (ModelOption.FlagOf(name), ModelOptions.Find(name))
            {
                case (ComplexFlag, _):
                    isComplex |= IsOn(name, text);
                    break;
                case (ReplicatedFlag, _):
                    isReplicated |= IsOn(name, text);
                    break;
                case (_, null):
                    throw Unknown(name);
                case (_, { } joint) when name == JointName && text != "false":
                    (jointSignals, given[joint]) = (CountOf(text), "");
                    break;
                case (_, { IsSwitch: true } toggle):
                    if (IsOn(name, text))
                    {
                        given[toggle] = "";
                    }

                    break;
                case (_, { } option) when !given.TryAdd(option, text):
                    throw new InputException($"{name} is given twice.");
            }
        }

        ModelDescription description = ModelOption.Describe(given);
        description.Check();
        return new(description, options.GetValueOrDefault(MatrixName), jointSignals, isComplex, isReplicated);
    }

    /// <summary>The size of the matrix, from a generator's name or an upload's header, unless it is past the limits.</summary>
    /// <param name="upload">A .npy file, or nothing.</param>
    public (int Rows, int Columns) SizeOf(ArraySegment<byte> upload)
    {
        Generator? generator = GeneratorUnless(upload);
        Axes axes = generator is null ? AxesOf(upload) : new(generator.Rows, generator.Columns);
        if (Math.Max(axes.Rows, axes.Width) > Bounds.Length || (generator?.IsDense != false && axes.Count > Bounds.DenseEntries))
        {
            throw RefusalException.TooLarge(
                $"The matrix is {axes.Rows}x{axes.Width}; the limit is {Bounds.Length:N0} rows or columns, "
                + $"and {Bounds.DenseEntries:N0} stored entries.");
        }

        return ((int)axes.Rows, (int)axes.Width);
    }

    /// <summary>The model with its matrix.</summary>
    /// <param name="upload">A .npy file, or nothing.</param>
    public SolveModel Read(ArraySegment<byte> upload)
    {
        MatrixSource matrix = GeneratorUnless(upload) is { } generator
            ? new(Matrix!, generator, file: null)
            : new("the upload", generator: null, DataFile.Read(Open(upload), new(Role.Matrix))[0].Load());
        return Description.ToModel(matrix, JointSignals, IsComplex);
    }

    /// <summary>The value of a switch, which in a query may be its name alone.</summary>
    public static bool IsOn(string name, string text) => text switch
    {
        "true" or "" => true,
        "false" => false,
        _ => throw new InputException($"{name} must be true or false."),
    };

    private static int CountOf(string text) => int.TryParse(text, out int count) && count is >= 1 and <= Bounds.Problems
        ? count
        : throw new InputException($"joint must be the number of signals that share a support, from 1 to {Bounds.Problems}.");

    private static InputException Unknown(string name)
    {
        string[] flags = [MatrixName, .. ModelOptions.All.Select(option => option.Flag), ComplexFlag, ReplicatedFlag];
        string names = string.Join(", ", flags.Select(flag => flag.TrimStart('-')));
        return new($"{InputException.Quote(name)} is no option of a model. Those are {names}.");
    }

    private static MemoryStream Open(ArraySegment<byte> upload) => new(upload.Array!, upload.Offset, upload.Count);

    private static Axes AxesOf(ArraySegment<byte> upload) => Axes.Of(
        InputException.Decoding(".npy file", () => NpyFormat.ReadShape(Open(upload)))
            ?? throw new InputException("the .npy header names no plain array of numbers. Save the matrix with astype(float)."));

    private Generator? GeneratorUnless(ArraySegment<byte> upload) => (Matrix, upload.Count) switch
    {
        (null, > 0) => null,
        ({ } text, 0) when Generator.Parse(text) is { } generator => generator,
        _ => throw new InputException("matrix must be a generator such as gaussian:200x1000:1, or else the body a .npy file."),
    };
}
