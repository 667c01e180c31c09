using HpSparse.Kernels;

namespace HpSparse.Solvers.Filling;

/// <summary>A window as parallel lines: its rows or its columns, each plane apart.</summary>
/// <param name="Length">The entries of a line.</param>
/// <param name="Step">The offset between them.</param>
/// <param name="Count">The lines of a plane.</param>
/// <param name="Spacing">The offset between those.</param>
/// <param name="Planes">How many planes stand in turn.</param>
internal readonly record struct Axis(int Length, int Step, int Count, int Spacing, int Planes)
{
    public int Lines => Count * Planes;

    public int StartOf(int line) => (line / Planes * Spacing) + (line % Planes);

    /// <summary>Where an entry lies on its line.</summary>
    public int PlaceOf(int entry) => entry / Step % Length;

    /// <summary>The longest run of unknown entries in a stretch of any line, of those that are no longer than a bound.</summary>
    [MethodImpl(Jit.Hot)]
    public int LongestRun(ReadOnlySpan<Entry> entries, Interval stretch, int bound = int.MaxValue)
    {
        int longest = 0;
        for (int line = 0; line < Lines; line++)
        {
            for (int t = stretch.Start, i = StartOf(line) + (t * Step), run = 0; t <= stretch.End; t++, i += Step)
            {
                bool isUnknown = t < stretch.End && entries[i] != Entry.Known;
                longest = isUnknown || run > bound ? longest : Math.Max(longest, run);
                run = isUnknown ? run + 1 : 0;
            }
        }

        return longest;
    }
}
