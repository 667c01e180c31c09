namespace HpSparse.Formats.Text;

internal enum CellKind
{
    Empty,
    Number,

    /// <summary>What stands for a number, such as NaN or a dash.</summary>
    Missing,

    /// <summary>A date or a time.</summary>
    Stamp,
    Word,

    /// <summary>Anything else, such as a number with a unit or a slip in it.</summary>
    Other,
}
