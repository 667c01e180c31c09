namespace HpSparse.Formats.Text;

/// <summary>How a column's numbers run, which tells times and counts from data.</summary>
/// <param name="Rises">Whether they never fall, and end above their start.</param>
/// <param name="AreWhole">Whether none has a fraction.</param>
/// <param name="Step">Their mean step if they lie on a line, up to the rounding of stamps; otherwise 0.</param>
internal readonly record struct Trend(bool Rises, bool AreWhole, double Step)
{
    /// <summary>Fewer numbers lie on a line too easily.</summary>
    private const int FewestOnLine = 4;

    /// <summary>A step may differ from the mean step by this share of it.</summary>
    private const double Jitter = 0.2;

    public static Trend Of(DenseArray table, int firstRow, int column)
    {
        int count = table.Rows - firstRow;
        double first = table.At(firstRow, column)[0], last = table.At(table.Rows - 1, column)[0], step = (last - first) / (count - 1);
        bool rises = last > first, areWhole = double.IsInteger(first), isEven = count >= FewestOnLine && Math.Abs(step) > 0;
        for (int row = firstRow + 1, earlier = firstRow; row < table.Rows && (rises || areWhole || isEven); row++)
        {
            if (!table.Row(row).ContainsAnyExcept(double.NaN))
            {
                continue; // A record that is lost with its time says nothing of the others.
            }

            double value = table.At(row, column)[0], rise = (value - table.At(earlier, column)[0]) / (row - earlier);
            earlier = row;
            rises &= rise >= 0;
            areWhole &= double.IsInteger(value);
            isEven &= Math.Abs(rise - step) <= Jitter * Math.Abs(step);
        }

        return new(rises, areWhole, isEven ? step : 0);
    }
}
