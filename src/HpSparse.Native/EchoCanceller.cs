using HpSparse.Native.Boundary;
using HpSparse.Native.Layouts;

namespace HpSparse.Native;

/// <summary><c>hpsparse_echo_canceller</c>, in either precision.</summary>
internal abstract class EchoCanceller
{
    /// <param name="type">That of the samples.</param>
    /// <param name="weights">Has the number of taps as its length, even if it is null.</param>
    public static EchoCanceller Prepare(NumberType type, Numbers weights) =>
        type.IsComplex ? throw new ArgumentException("type is complex; an echo canceller takes real samples.")
        : type.IsSingle ? new EchoCanceller<float>(weights)
        : new EchoCanceller<double>(weights);

    public abstract EchoResult Process(Numbers farEnd, Numbers microphone, Numbers output);

    public abstract void CopyWeights(Numbers weights);
}

internal sealed class EchoCanceller<T> : EchoCanceller
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostTaps = 1 << 28;

    private readonly AutoFilter<T> _filter;

    public unsafe EchoCanceller(Numbers weights)
    {
        _filter = weights.Length is >= 1 and <= MostTaps
            ? new AutoFilter<T>((int)weights.Length)
            : throw new ArgumentException($"taps is {weights.Length}; it must be from 1 to {MostTaps}.");
        if (weights.Start is not null)
        {
            _filter.Load(weights.AsSpan<T>(nameof(weights)));
        }
    }

    public override EchoResult Process(Numbers farEnd, Numbers microphone, Numbers output)
    {
        _filter.Process(farEnd.AsSpan<T>(nameof(farEnd)), microphone.AsSpan<T>(nameof(microphone)), output.AsSpan<T>(nameof(output)));
        return new(_filter.SkippedSamples, _filter.ClockDriftPpm);
    }

    public override void CopyWeights(Numbers weights) =>
        _filter.Weights.CopyTo(weights.AsSpan<T>(nameof(weights), parts: 1, _filter.Length, "one for each tap"));
}
