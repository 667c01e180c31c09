using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>What a problem needs to know of the operator that its method works with.</summary>
/// <param name="Rows">The entries of y, less one for each intercept that is fitted.</param>
/// <param name="Columns">The entries of s.</param>
/// <param name="Exponent">The power of two that was taken out of the caller's operator.</param>
/// <param name="ColumnMeans">What centring took out of each column, for each part of y; null unless an intercept is fitted.</param>
/// <param name="Parts">2 if the unknowns are complex.</param>
/// <param name="MeasurementParts">2 if the measurements are.</param>
/// <param name="Signals">How many joint signals follow one another in y and in s.</param>
internal readonly record struct Shape<T>(
    int Rows, int Columns, int Exponent, T[][]? ColumnMeans, int Parts = 1, int MeasurementParts = 1, int Signals = 1)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Null unless an offset in the signal is taken out.</summary>
    public Baseline<T>? Baseline { get; init; }

    /// <summary>What the intercept, if any, has done to the measurements.</summary>
    public Centring<T> Centring => new(ColumnMeans is null ? 0 : MeasurementParts, Signals);

    /// <summary>How many of them the caller gave, if a complex one counts once.</summary>
    public int Measurements => (Rows + Centring.Count) / MeasurementParts;

    /// <summary>How many entries belong to one of the caller's unknowns.</summary>
    public int Unit => Parts * Signals;

    /// <summary>How many unknowns have an entry that is not zero.</summary>
    [MethodImpl(Jit.Hot)]
    public int CountUnknowns(ReadOnlySpan<T> s)
    {
        int length = Columns / Signals, count = 0;
        for (int first = 0; first < length; first += Parts)
        {
            bool isUsed = false;
            for (int at = first; at < Columns; at += length)
            {
                isUsed |= s[at] != T.Zero || s[at + Parts - 1] != T.Zero;
            }

            count += isUsed ? 1 : 0;
        }

        return count;
    }
}
