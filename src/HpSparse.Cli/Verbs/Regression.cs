using System.Numerics.Tensors;
using HpSparse.Cli.Options;
using HpSparse.Cli.Reports;
using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A table with a header, split into the column that is y, perhaps one of weights, and the others, which are A.</summary>
internal sealed record Regression(DenseArray A, DenseArray Y, Predictor[] Predictors)
{
    private const int MostNamesShown = 20;

    public DenseArray? Weights { get; private init; }

    public bool HasConstantColumn => Array.Exists(Predictors, column => column.Spread == 0);

    public static Regression Of(NumberArray file, string target, string? weights, Action<string> note)
    {
        if (file is not DenseArray { ColumnNames: { } header } table)
        {
            throw new InputException(
                "--target needs a table whose header names every column. Add one, or --header yes if its names are numbers.");
        }

        string[] names = Array.ConvertAll(header, name => name.ReplaceLineEndings(" "));
        int place = Find(names, target);
        int? weighted = weights is null ? null : InputException.About("--weights names no file", () => Find(names, weights));
        RequireDistinct(names);
        if (weighted == place)
        {
            throw new InputException($"{InputException.Quote(names[place])} is both --target and --weights. Name two columns.");
        }

        int[] others = [.. Enumerable.Range(0, names.Length).Where(column => column != place && column != weighted)];
        if (others is [])
        {
            throw new InputException($"{InputException.Quote(names[place])} is its only column of numbers"
                + $"{(weights is null ? "" : " beside the weights")}, so nothing is left to explain it.");
        }

        DenseArray a = Take(table, others), y = Take(table, place);
        var predictors = new Predictor[others.Length];
        for (int column = 0; column < others.Length; column++)
        {
            string name = names[others[column]];
            LoseRowsWithGaps(a, column, name, y, note);
            predictors[column] = new(name, SpreadOf(a, column));
        }

        return new(a, y, predictors) { Weights = weighted is { } own ? Take(table, own) : null };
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

    private static DenseArray Take(DenseArray table, params int[] columns)
    {
        var part = DenseArray.Allocate(table.Rows, columns.Length, table.Parts);
        for (int row = 0; row < table.Rows; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                table.At(row, columns[column]).CopyTo(part.At(row, column));
            }
        }

        return part;
    }

    /// <summary>
    /// A row with a gap in A tells nothing, so its y is lost. It stays, to keep the rows' numbers, and the gap takes one of the column's
    /// own values, so that a constant column is still constant.
    /// </summary>
    private static void LoseRowsWithGaps(DenseArray a, int column, string name, DenseArray y, Action<string> note)
    {
        int[] gaps = [.. Enumerable.Range(0, a.Rows).Where(row => a.At(row, column).Contains(double.NaN))];
        if (gaps.Length == a.Rows)
        {
            throw new InputException($"the column {InputException.Quote(name)} has no number, so every row is lost. Remove it.");
        }

        int known = Enumerable.Range(0, a.Rows).Except(gaps).First(), lost = 0;
        foreach (int row in gaps)
        {
            a.At(known, column).CopyTo(a.At(row, column));
            lost += y.Row(row).Contains(double.NaN) ? 0 : 1;
            y.Row(row)[0] = double.NaN;
        }

        if (lost > 0)
        {
            note($"lost {Plural.Of(lost, "row")} to gaps in the column {InputException.Quote(name)}.");
        }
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
