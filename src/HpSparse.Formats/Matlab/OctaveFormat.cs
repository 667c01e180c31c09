using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using HpSparse.Formats.Text;

namespace HpSparse.Formats.Matlab;

/// <summary>What Octave's save writes by default: for each variable some lines of "# key: value", and then its numbers as text.</summary>
internal static partial class OctaveFormat
{
    public static bool Matches(ReadOnlySpan<byte> head) => Start().IsMatch(Encoding.Latin1.GetString(head));

    public static Reading[] Read(Stream stream, string? name) => Catalogue.Read(List(stream), name);

    [GeneratedRegex(@"^[#%] name: .*\r?\n[#%] type: ", RegexOptions.Multiline)]
    private static partial Regex Start();

    [GeneratedRegex(@"^[#%] (\w+): (.*)$")]
    private static partial Regex Setting();

    [GeneratedRegex(@"^(global )?(sparse |diagonal |float |complex |bool |u?int\d+ )*(matrix|scalar|bool)$")]
    private static partial Regex NumericType();

    /// <summary>A struct or a cell array is followed by its members, and says only how many there are.</summary>
    private static IEnumerable<Item> List(Stream stream)
    {
        var owners = new Stack<(string? Prefix, long Left)>();
        foreach (Variable variable in Scan(stream))
        {
            while (owners.TryPeek(out var done) && done.Left <= 0)
            {
                owners.Pop();
            }

            (string? prefix, long left) = owners.TryPop(out var owner) ? owner : ("", 1);
            owners.Push((prefix, left - 1));
            string name = prefix + variable.Settings["name"];
            if (prefix is not null)
            {
                yield return NumericType().IsMatch(variable.Type)
                    ? Item.Of(name, variable.Type, () => ReadValues(stream, variable))
                    : new(name, variable.Type, null);
            }

            // The members of anything but a single struct cannot be named.
            long members = variable.Type switch
            {
                "struct" or "scalar struct" => variable.Number("length"),
                "cell" => (long)variable.Lengths().Aggregate(1.0, (count, length) => count * length),
                _ => 0,
            };
            bool hasNamedFields = prefix is not null && variable.Type == "scalar struct" && owners.Count < Catalogue.MostDepth;
            owners.Push((hasNamedFields ? $"{name}." : null, members));
        }
    }

    private static List<Variable> Scan(Stream stream)
    {
        List<Variable> variables = [];
        using var lines = new TextLines(stream);
        while (lines.Next() is { } line && variables.Count <= Catalogue.MostItems)
        {
            if (line is ['#' or '%', ..] && Setting().Match(line) is { Success: true, Groups: var setting })
            {
                if (setting[1].Value == "name")
                {
                    variables.Add(new(lines.Number, []));
                }

                // The sizes of more than two axes stand on a line of their own.
                string value = setting[1].Value == "ndims" ? lines.Next() ?? "" : setting[2].Value;
                variables.LastOrDefault()?.Settings.TryAdd(setting[1].Value, value);
            }
        }

        return variables;
    }

    private static NumberArray ReadValues(Stream stream, Variable variable)
    {
        int parts = variable.Type.Contains("complex") ? 2 : 1;
        var axes = Axes.Of(variable.Lengths());
        if (variable.Type.Contains("sparse"))
        {
            double[][] entries = [.. Numbers(stream, variable, variable.Number("nnz") * (2 + parts)).Chunk(2 + parts)];
            int[] Places(int axis) => SparseArray.Indices([.. entries.Select(entry => entry[axis])], first: 1);
            return SparseArray.Of(axes.Rows, axes.Width, Places(0), Places(1), [.. entries.SelectMany(entry => entry[2..])], parts);
        }

        if (variable.Type.Contains("diagonal"))
        {
            double[] diagonal = Numbers(stream, variable, Math.Min(axes.Rows, axes.Width) * parts);
            int[] places = [.. Enumerable.Range(0, diagonal.Length / parts)];
            return SparseArray.Of(axes.Rows, axes.Width, places, places, diagonal, parts);
        }

        double[] numbers = Numbers(stream, variable, axes.Count * parts);
        var array = DenseArray.Allocate(axes, parts);
        bool isByColumn = variable.Settings.ContainsKey("ndims");
        for (int index = 0; index < numbers.Length; index++)
        {
            array.Values[isByColumn ? (axes.FromColumnMajor(index / parts) * parts) + (index % parts) : index] = numbers[index];
        }

        return array;
    }

    /// <summary>The variable's numbers in the file's order, which must be so many. A complex one is (re,im).</summary>
    private static double[] Numbers(Stream stream, Variable variable, long count)
    {
        Limits.CheckClaim(count, stream.Length, $"the variable on line {variable.Line}", ratio: 1);
        Limits.CheckEntries(count, 2 * sizeof(double), "the variable");
        var numbers = new List<double>((int)count);
        using var lines = new TextLines(stream);
        while (lines.Next() is { } line && !(lines.Number > variable.Line && line.AsSpan(Math.Min(1, line.Length)).StartsWith(" name: ")))
        {
            if (lines.Number > variable.Line && line is ['#' or '%', .. var setting])
            {
                if (setting.StartsWith(" ndims:", StringComparison.Ordinal))
                {
                    // The next line holds the sizes.
                    lines.Next();
                }
            }
            else if (lines.Number > variable.Line)
            {
                string[] cells = line.Split([' ', '\t', '(', ',', ')'], StringSplitOptions.RemoveEmptyEntries);
                numbers.AddRange(cells.Select((cell, column) => NumberText.TryParse(cell, out double value) ? value
                    : NumberText.IsGap(cell) ? double.NaN
                    : throw NumberText.Explain(cell, lines.Number, column + 1)));
            }
        }

        return numbers.Count == count ? [.. numbers] : throw new InputException(
            $"the variable on line {variable.Line} has {numbers.Count:N0} numbers in place of {count:N0}. Copy or save it again.");
    }

    private sealed record Variable(long Line, Dictionary<string, string> Settings)
    {
        public string Type => Settings.GetValueOrDefault("type", "");

        public long Number(string key) => Parse(Settings.GetValueOrDefault(key, "1"));

        public long[] Lengths() => Settings.TryGetValue("ndims", out string? sizes)
            ? [.. Cells.Split(sizes, Cells.Spaces).Select(Parse)]
            : [Number("rows"), Number("columns")];

        private long Parse(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new InputException($"the variable on line {Line} gives {InputException.Quote(text)} as a size.");
    }
}
