using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>
/// A time and a phase for each real number of a signal. The imaginary part of a tone is its real part a quarter of a cycle later, so a
/// complex sample is two real ones at the same time, and nothing that fits tones needs to tell the two kinds of signal apart.
/// </summary>
internal sealed class Points
{
    private readonly Buffer<double> _times;
    private readonly Buffer<double> _phases;

    public Points(ReadOnlySpan<double> times, int parts)
    {
        _times = new(times.Length * parts);
        _phases = new(times.Length * parts);
        LayOut(times, parts, _times.Span, _phases.Span);
    }

    public int Length => _times.Length;

    public ReadOnlySpan<double> Times => _times.Span;

    /// <summary>In cycles.</summary>
    public ReadOnlySpan<double> Phases => _phases.Span;

    [MethodImpl(Jit.Hot)]
    public static void LayOut(ReadOnlySpan<double> positions, int parts, Span<double> times, Span<double> phases)
    {
        for (int sample = 0, point = 0; sample < positions.Length; sample++)
        {
            for (int part = 0; part < parts; part++, point++)
            {
                times[point] = positions[sample];
                phases[point] = -0.25 * part;
            }
        }
    }
}
