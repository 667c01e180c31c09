namespace HpSparse.Solvers.Filling;

/// <summary>A stretch of rows or columns.</summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Length => End - Start;

    public bool Contains(int place) => place >= Start && place < End;

    /// <summary>This with a margin on both sides. What does not fit within the length on one side goes to the other.</summary>
    public Interval Widen(long margin, int length)
    {
        int wanted = (int)Math.Min(length, Length + (2 * margin)), start = (int)Math.Clamp(Start - margin, 0, length - wanted);
        return new(start, start + wanted);
    }
}

/// <summary>Where a window lies. It fills the gaps of its core, and only learns from the margin around that.</summary>
/// <param name="Signal">Which of several separate recordings it is part of.</param>
/// <param name="Rows">Its rows.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="CoreRows">Those of its core.</param>
/// <param name="CoreColumns">Likewise.</param>
internal readonly record struct Region(int Signal, Interval Rows, Interval Columns, Interval CoreRows, Interval CoreColumns)
{
    public int Area => Rows.Length * Columns.Length;

    /// <summary>Whether a point, counted from the window's corner, lies in the core.</summary>
    public bool Owns(int row, int column) => CoreRows.Contains(Rows.Start + row) && CoreColumns.Contains(Columns.Start + column);
}
