using HpSparse.Kernels;

namespace HpSparse.Solvers.Filling;

/// <summary>Copies between the caller's signal and a window, and converts their layouts, precisions and units.</summary>
internal static class WindowCopier<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether every sample that is not in a gap is finite.</summary>
    public static bool IsValid(FillPlan plan, ReadOnlySpan<T> signal)
    {
        const int Chunk = 1024;
        for (int start = 0; start < signal.Length; start += Chunk)
        {
            int end = Math.Min(signal.Length, start + Chunk);
            for (int i = Vectors<T>.IsFinite(signal[start..end]) ? end : start; i < end; i++)
            {
                if (!T.IsFinite(signal[i]) && !plan.IsGap(i / plan.Parts))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <param name="plan">The layout and the gaps.</param>
    /// <param name="signal">The caller's.</param>
    /// <param name="clipLevel">Infinite for none.</param>
    /// <param name="isWarm">Whether the gaps hold a first guess.</param>
    /// <param name="window">Its region is set.</param>
    [MethodImpl(Jit.Hot)]
    public static void Load(FillPlan plan, ReadOnlySpan<T> signal, double clipLevel, bool isWarm, Window window)
    {
        MarkLost(plan, window);
        Span<Entry> entries = window.Entries;
        Span<double> values = window.Values;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = entries[i] == Entry.Lost ? 0 : Real<T>.ToDouble(signal[IndexOf(plan, window, i)]);
            entries[i] = entries[i] == Entry.Known && Math.Abs(values[i]) >= clipLevel ? Entry.Clipped : entries[i];
        }

        window.Survey();
        window.Normalise(clipLevel, centres: plan.Form.HasOffset);
        for (int i = 0; i < values.Length && isWarm; i++)
        {
            // A wild guess is held to the range of the known values, or it would take their digits.
            double guess = Math.ScaleB(Real<T>.ToDouble(signal[IndexOf(plan, window, i)]), -window.Exponent);
            values[i] = entries[i] == Entry.Lost ? Math.Clamp(guess - window.Offsets[i % plan.Planes], -2, 2) : values[i];
        }
    }

    /// <summary>Writes the unknown entries of the window's core.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Store(FillPlan plan, Window window, ReadOnlySpan<double> x, Span<T> signal)
    {
        double largest = Real<T>.ToDouble(T.BitDecrement(T.PositiveInfinity));
        foreach (int i in window.Unknown)
        {
            if (window.Owns(i))
            {
                double value = Math.ScaleB(x[i] + window.Offsets[i % window.Planes], window.Exponent);
                signal[IndexOf(plan, window, i)] = Real<T>.From(Math.Clamp(value, -largest, largest));
            }
        }
    }

    private static void MarkLost(FillPlan plan, Window window)
    {
        Region region = window.Region;
        GapPattern gaps = plan.Gaps[region.Signal];
        int samples = window.Width * plan.Form.Colours;
        window.Entries.Clear();
        for (int row = 0; row < window.Height; row++)
        {
            Span<Entry> entries = window.Entries.Slice(row * samples * plan.Parts, samples * plan.Parts);
            int first = (((region.Rows.Start + row) * plan.Form.Width) + region.Columns.Start) * plan.Form.Colours;
            for (int run = gaps.FirstFrom(first); run < gaps.Count && gaps[run].Start < first + samples; run++)
            {
                int start = Math.Max(0, gaps[run].Start - first), end = Math.Min(samples, gaps[run].End - first);
                entries[(start * plan.Parts)..(end * plan.Parts)].Fill(Entry.Lost);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int IndexOf(FillPlan plan, Window window, int entry)
    {
        Region region = window.Region;
        (int point, int plane) = Math.DivRem(entry, window.Planes);
        (int row, int column) = Math.DivRem(point, window.Width);
        int place = ((region.Rows.Start + row) * plan.Form.Width) + region.Columns.Start + column;
        return (plan.Form.IndexOf(region.Signal, place) * window.Planes) + plane;
    }
}
