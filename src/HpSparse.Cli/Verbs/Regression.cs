using System.Numerics.Tensors;
using HpSparse.Cli.Options;
using HpSparse.Cli.Reports;
using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A table with a header, split into the column that is y and the others, which are A.</summary>
internal sealed record Regression(DenseArray A, DenseArray Y, Predictor[] Predictors)
{
    private const int MostNamesShown = 20;

    public bool HasConstantColumn => Array.Exists(Predictors, column => column.Spread == 0);

    public static Regression Of(NumberArray file, string target)
    {
        if (file is not DenseArray { ColumnNames: { } header } table)
        {
            throw new InputException(
                "--target needs a table whose header names every column. Add one, or --header yes if its names are numbers.");
        }

        string[] names = Array.ConvertAll(header, name => name.ReplaceLineEndings(" "));
        int place = Find(names, target);
        RequireDistinct(names);
        if (names.Length == 1)
        {
            throw new InputException($"{InputException.Quote(names[0])} is its only column of numbers, so nothing is left to explain it.");
        }

        DenseArray a = DenseArray.Allocate(table.Rows, names.Length - 1, table.Parts), y = DenseArray.Allocate(table.Rows, 1, table.Parts);
        for (int row = 0; row < table.Rows; row++)
        {
            for (int column = 0; column < names.Length; column++)
            {
                table.At(row, column).CopyTo(column == place ? y.Row(row) : a.At(row, column < place ? column : column - 1));
            }
        }

        IEnumerable<string> others = names.Where((_, column) => column != place);
        return new(a, y with { IsFlat = true }, [.. others.Select((name, column) => new Predictor(name, SpreadOf(a, column)))]);
    }

    /// <summary>What to tell a user who took y from the table that is A, and so has it explain itself. Null if y is no column.</summary>
    public static string? RemarkOnTargetIn(DenseArray a, Signals measurements)
    {
        for (int column = 0; column < a.Columns && measurements.Count == 1; column++)
        {
            int row = 0;
            while (row < a.Rows && a.At(row, column).SequenceEqual(measurements.Table.At(0, row)))
            {
                row++;
            }

            if (row == a.Rows)
            {
                string name = a.ColumnNames is { } names ? InputException.Quote(names[column]) : "NAME";
                return $"y is itself column {column + 1} of the matrix, which alone fits it. "
                    + $"To explain it by the other columns, give only their table, and --target {name}.";
            }
        }

        return null;
    }

    /// <summary>Case counts only where it tells two names apart.</summary>
    private static int Find(string[] names, string target)
    {
        int[] Places(StringComparison comparison) =>
            [.. Enumerable.Range(0, names.Length).Where(column => names[column].Equals(target, comparison))];

        return (Places(StringComparison.Ordinal), Places(StringComparison.OrdinalIgnoreCase)) switch
        {
            ([int only], _) => only,
            ([], [int only]) => only,
            (_, []) => throw Unknown(names, target),
            (_, int[] several) => throw Repeated(target, several.Length),
        };
    }

    private static InputException Unknown(string[] names, string target)
    {
        string listing = string.Join(", ", names.Take(MostNamesShown).Select(name => InputException.Quote(name)))
            + (names.Length > MostNamesShown ? ", ..." : "");
        string advice = Usage.Nearest(target, names) is { } nearest
            ? $"Did you mean {InputException.Quote(nearest)}?"
            : $"Choose one of {listing}.";
        return new($"it has no column {InputException.Quote(target)}. {advice}");
    }

    private static InputException Repeated(string name, int count) =>
        new($"{count} columns are named {InputException.Quote(name)}. Give each a name of its own.");

    /// <summary>The answer goes by name, so each name must mean one column.</summary>
    private static void RequireDistinct(string[] names)
    {
        if (Array.IndexOf(names, "") is >= 0 and int blank)
        {
            string place = blank == 0 ? "first column of numbers" : $"column after {InputException.Quote(names[blank - 1])}";
            throw new InputException($"the {place} has no name. Give it one, or remove it.");
        }

        if (names.CountBy(name => name).FirstOrDefault(tally => tally.Value > 1) is { Key: { } repeated, Value: int count })
        {
            throw Repeated(repeated, count);
        }
    }

    private static double SpreadOf(DenseArray a, int column)
    {
        double[] differences = new double[a.Rows * a.Parts];
        for (int row = 0; row < a.Rows; row++)
        {
            TensorPrimitives.Subtract(a.At(row, column), a.At(0, column), differences.AsSpan(row * a.Parts, a.Parts));
        }

        return TensorPrimitives.StdDev<double>(differences);
    }
}
