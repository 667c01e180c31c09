namespace HpSparse.Formats.Text;

/// <summary>What the cells of one column were.</summary>
internal struct ColumnTally
{
    public int Numbers;

    /// <summary>Words, dates and times.</summary>
    public int Labels;

    /// <summary>Cells that are neither of those nor empty.</summary>
    public int Others;

    /// <summary>Those of the others that mark a gap.</summary>
    public int Gaps;

    /// <summary>Cells that hold something in a row that does not start with a word.</summary>
    public int Unlabelled;

    /// <summary>The first cell that cannot be used, and its line.</summary>
    public (string Cell, long Line)? Fault;

    public readonly int Filled => Numbers + Labels + Others;
}
