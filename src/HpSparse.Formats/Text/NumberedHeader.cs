using System.Globalization;

namespace HpSparse.Formats.Text;

/// <summary>
/// A first row of numbers may be a header: pandas numbers its columns from 0, and others name them by years or wavelengths.
/// </summary>
internal static class NumberedHeader
{
    /// <summary>Whether the row is surely one, since it leaves the corner above a column of labels empty.</summary>
    public static bool HasEmptyCorner(Grid grid, TableLayout layout, ReadOptions options)
    {
        ColumnTally corner = grid.Columns[0];
        bool isOnlyCornerEmpty = grid is { Width: > 1, Numbers.Rows: > 1 } && corner.Numbers + corner.Labels == grid.Numbers.Rows - 1
            && Cells.Split(grid.FirstRow.Text, layout.Separator).ToArray() is ["", .. var names] && !names.Contains("");
        if (!isOnlyCornerEmpty || layout.Headings.Count > 0 || options.HasHeader == false)
        {
            return false;
        }

        // Otherwise the corner is a missing value.
        bool countsRows = Enumerable.Range(1, grid.Numbers.Rows - 1).All(row => grid.Numbers.At(row, 0)[0] == row - 1);
        return options.HasHeader ?? (countsRows || corner.Numbers == 0 || CountsFromZero(Names(grid, layout, firstColumn: 1)));
    }

    public static Odds OddsOf(Grid grid, TableLayout layout, int firstColumn, Role role)
    {
        string[] names = Names(grid, layout, firstColumn);
        long others = grid.Columns.Sum(column => (long)column.Numbers) - names.Length;
        bool areOthersFloats = grid.Marks.Bare == names.Length, areOthersWhole = grid.Marks.Bare == others + names.Length;
        if (!CountsFromZero(names))
        {
            bool rises = names.All(IsDigits) && Enumerable.Range(firstColumn + 1, Math.Max(0, names.Length - 1))
                .All(column => grid.Numbers.At(0, column)[0] > grid.Numbers.At(0, column - 1)[0]);
            return rises && areOthersFloats && names.Length > 1 && grid.Numbers.Rows > 2 ? Odds.Even : Odds.Never;
        }

        // pandas writes every float with a mark, so a column that mixes both kinds is not its work.
        // A lone 0 is no heading if the data spells its zeros the same way, as a sparse signal does.
        return names.Length switch
        {
            1 when grid.Marks.BareZeros > 1 => Odds.Never,
            1 => role != Role.Stream && (areOthersFloats || areOthersWhole) ? Odds.Even : Odds.Unlikely,
            > 2 when areOthersFloats => Odds.Likely,
            _ => Odds.Even,
        };
    }

    /// <summary>Whether pandas would write a series of integers just so, though its 0 is taken for one of the data's own.</summary>
    public static bool MayBeSeries(Grid grid, TableLayout layout) => layout.Headings.Count == 0
        && grid is { Width: 1, Marks.BareZeros: > 1, FirstRow.Text: "0" } && grid.Marks.Bare == grid.Numbers.Rows;

    public static string[] Names(Grid grid, TableLayout layout, int firstColumn) =>
        [.. Cells.Split(grid.FirstRow.Text, layout.Separator).Skip(firstColumn)];

    private static bool IsDigits(string name) => name.Length > 0 && !name.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static bool CountsFromZero(string[] names) =>
        names.Length > 0 && names.Index().All(name => name.Item == name.Index.ToString(CultureInfo.InvariantCulture));
}
