namespace HpSparse.Native.Layouts;

/// <summary><c>hpsparse_result</c></summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Result(SolveResult result)
{
    public readonly nuint Size;
    public readonly SolveStatus Status = result.Status;
    public readonly int Iterations = result.Iterations;
    public readonly long SupportSize = result.SupportSize ?? -1;
    public readonly double RelativeResidual = result.RelativeResidual;
    public readonly double NoiseLevel = result.NoiseLevel ?? double.NaN;
    public readonly double EstimatedError = result.EstimatedError ?? double.NaN;
    public readonly double Intercept = result.Intercept ?? double.NaN;
    public readonly double ImaginaryIntercept = result.ImaginaryIntercept ?? double.NaN;
}

/// <summary><c>hpsparse_tone</c></summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct FoundTone(Tone tone)
{
    public readonly nuint Size;
    public readonly double Frequency = tone.Frequency;
    public readonly double Amplitude = tone.Amplitude.Magnitude;
    public readonly double Phase = tone.Amplitude.Phase;
    public readonly double FrequencyDeviation = tone.FrequencyDeviation;
}

/// <summary><c>hpsparse_echo_result</c></summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct EchoResult(long skippedSamples, double clockDriftPpm)
{
    public readonly nuint Size;
    public readonly long SkippedSamples = skippedSamples;
    public readonly double ClockDriftPpm = clockDriftPpm;
}
