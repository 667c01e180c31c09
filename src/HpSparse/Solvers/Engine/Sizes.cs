using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>The lengths of working memory, which for a huge operator can exceed what an array holds.</summary>
internal static class Sizes
{
    /// <summary>Leaves room for a buffer's padding and alignment.</summary>
    private const int Most = (int)Matrix<float>.MaxElements;

    /// <summary>A length that follows from the operator's shape and scratch.</summary>
    /// <exception cref="ArgumentException">No array is that long.</exception>
    public static int Of<T>(SensingOperator<T> a, long length)
        where T : unmanaged, IFloatingPointIeee754<T> => length is >= 0 and <= Most
            ? (int)length
            : throw new ArgumentException(
                $"The {a.Rows}x{a.Columns} operator, with a ScratchLength of {a.ScratchLength}, needs {length} entries of working memory "
                + $"in one piece; that must be from 0 to {Most}.",
                nameof(a));
}
