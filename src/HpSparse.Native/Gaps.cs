using HpSparse.Native.Boundary;
using HpSparse.Native.Layouts;

namespace HpSparse.Native;

/// <summary><c>hpsparse_fill</c></summary>
internal static class Gaps
{
    public static SolveResult Fill(NumberType type, Numbers signal, in Options options, in Control control) =>
        type.IsSingle ? Fill<float>(type, signal, options, control) : Fill<double>(type, signal, options, control);

    /// <summary>For each sample, whether no part of it is NaN.</summary>
    public static bool[] Known<T>(ReadOnlySpan<T> numbers, int parts)
        where T : IFloatingPointIeee754<T>
    {
        var isKnown = new bool[numbers.Length / parts];
        for (int sample = 0; sample < isKnown.Length; sample++)
        {
            isKnown[sample] = !T.IsNaN(numbers[sample * parts]) && !T.IsNaN(numbers[(sample * parts) + parts - 1]);
        }

        return isKnown;
    }

    private static unsafe SolveResult Fill<T>(NumberType type, Numbers signal, in Options options, in Control control)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Require.Unset(options.Noise is not null || options.RealSignal != 0, "noise or real_signal", "of a fill, which keeps what is known");
        Require.Unset(control.WarmStart != 0, nameof(control.WarmStart), "of a fill, whose gaps hold NaN");
        using WorkerPool? workers = options.StartWorkers();
        AutoOptions settings = options.ToOptions(workers) with { Concurrency = 1 };
        SignalForm form = settings.Prior?.Form ?? throw new ArgumentException("form is not set; a fill must know what the signal is.");
        long length = (long)options.Height * options.Width * Math.Max(1, options.Colours);
        Span<T> samples = signal.AsSpan<T>(nameof(signal), type.Parts, length, "one for each sample of the form");

        using var call = CallMemory<T>.Rent();
        try
        {
            return new GapFiller<T>(form, Known<T>(samples, type.Parts), type.IsComplex, settings).Fill(samples, control.ToControl(call));
        }
        catch (ArgumentException refusal) when (refusal.ParamName == "isKnown")
        {
            throw new ArgumentException("signal is all gaps, or one of its recordings or colours is.", refusal);
        }
    }
}
