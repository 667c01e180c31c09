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
        description.Check(isKSpace: false);
        return new(description, options.GetValueOrDefault(MatrixName), jointSignals, isComplex, isReplicated);
    }

    /// <summary>The model with its matrix, whose size is checked before anything of that size is allocated.</summary>
    /// <param name="upload">A .npy file, or nothing.</param>
    public SolveModel Read(ArraySegment<byte> upload)
    {
        MatrixSource matrix = (Matrix, upload.Count) switch
        {
            (null, > 0) => ReadUpload(upload),
            ({ } text, 0) when Generator.Parse(text) is { } generator => new(text, generator, file: null),
            _ => throw new InputException("matrix must be a generator such as gaussian:200x1000:1, or else the body a .npy file."),
        };
        CheckSize(matrix.Rows, matrix.Columns, matrix.Storage == Formats.Models.Storage.Dense);
        return Description.ToModel(matrix, JointSignals, IsComplex);
    }

    private static bool IsOn(string name, string text) => text switch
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

    private static MatrixSource ReadUpload(ArraySegment<byte> upload)
    {
        using var file = new MemoryStream(upload.Array!, upload.Offset, upload.Count);
        if (InputException.Decoding(".npy file", () => NpyFormat.ReadShape(file)) is { } lengths)
        {
            var axes = Axes.Of(lengths);
            CheckSize(axes.Rows, axes.Width, isDense: true);
        }

        file.Position = 0;
        return new("the upload", generator: null, DataFile.Read(file, new(Role.Matrix))[0].Load());
    }

    private static void CheckSize(long rows, long columns, bool isDense)
    {
        if (Math.Max(rows, columns) > Bounds.Length || (isDense && rows * columns > Bounds.DenseEntries))
        {
            throw RefusalException.TooLarge(
                $"The matrix is {rows}x{columns}; the limit is {Bounds.Length:N0} rows or columns, "
                + $"and {Bounds.DenseEntries:N0} stored entries.");
        }
    }
}
