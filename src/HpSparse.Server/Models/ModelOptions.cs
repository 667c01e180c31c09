using System.CommandLine;
using System.Text.Json;
using HpSparse.Cli.Commands;
using HpSparse.Formats;

namespace HpSparse.Server.Models;

/// <summary>A model's options, read by the command's own parser. The server adds a few, and takes none that names a file.</summary>
internal sealed class ModelOptions
{
    private const string Matrix = "matrix", Joint = "joint";

    private readonly ModelFlags _flags = new();
    private readonly Option<bool> _complex = new("--complex");
    private readonly Option<bool> _replicated = new("--replicated");
    private readonly ParseResult _parsed;
    private readonly string? _generator;
    private readonly int _jointSignals = 1;

    public ModelOptions(Dictionary<string, string> options)
    {
        var command = new Command("model");
        Array.ForEach([.. _flags.All, _complex, _replicated], command.Add);
        List<string> words = [];
        foreach ((string name, string value) in options)
        {
            string flag = $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(name.Replace("nonNeg", "nonneg"))}";
            Option? option = command.Options.FirstOrDefault(known => known.Name == flag);
            if (name == Matrix)
            {
                _generator = value;
            }
            else if (name == Joint && value != "false")
            {
                words.Add(int.TryParse(value, out _jointSignals) && _jointSignals is >= 1 and <= Bounds.Problems
                    ? flag
                    : throw new InputException($"joint must be the number of signals that share a support, from 1 to {Bounds.Problems}."));
            }
            else if (option is null)
            {
                IEnumerable<string> names = command.Options.Select(known => known.Name.TrimStart('-')).Prepend(Matrix);
                throw new InputException($"{InputException.Quote(name)} is no option of a model. Those are {string.Join(", ", names)}.");
            }
            else if (option is Option<bool>)
            {
                words.AddRange(
                    value is "true" or "" ? [flag] : value is "false" ? [] : throw new InputException($"{name} must be true or false."));
            }
            else
            {
                words.AddRange([flag, value.StartsWith("--", StringComparison.Ordinal) ? $"'{value}'" : value]);
            }
        }

        _parsed = command.Parse(words, new() { ResponseFileTokenReplacer = null });
        if (_parsed.Errors is [var error, ..])
        {
            throw new InputException(error.Message);
        }

        _flags.Check(_parsed, isKSpace: false);
    }

    public bool IsReplicated => _parsed.GetValue(_replicated);

    public TimeSpan? TimeLimit => _flags.TimeLimitOf(_parsed);

    /// <summary>The model with its matrix, whose size is checked before anything of that size is allocated.</summary>
    /// <param name="upload">A .npy file, or nothing.</param>
    public SolveModel Read(ArraySegment<byte> upload)
    {
        MatrixSource matrix = (_generator, upload.Count) switch
        {
            (null, > 0) => ReadUpload(upload),
            ({ } text, 0) when Generator.Parse(text) is { } generator => new(text, generator, file: null),
            _ => throw new InputException("matrix must be a generator such as gaussian:200x1000:1, or else the body a .npy file."),
        };
        CheckSize(matrix.Rows, matrix.Columns, matrix.Storage == Cli.Commands.Storage.Dense);
        return _flags.Read(_parsed, matrix, _jointSignals, _parsed.GetValue(_complex));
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
