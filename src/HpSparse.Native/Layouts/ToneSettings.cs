using HpSparse.Native.Boundary;

namespace HpSparse.Native.Layouts;

/// <summary><c>hpsparse_tone_options</c></summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ToneSettings
{
    public nuint Size;
    public double* MinFrequency;
    public double* MaxFrequency;
    public nuint Snapshots;

    public readonly ToneOptions ToOptions(int maxTones) => new()
    {
        MinFrequency = MinFrequency is null ? null : *MinFrequency,
        MaxFrequency = MaxFrequency is null ? null : *MaxFrequency,
        Snapshots = Math.Max(1, Require.Count(Snapshots)),
        MaxTones = maxTones,
        Concurrency = 1,
    };
}
