using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>The waves of some tones at one block of points, so that a fit works in the cache however long the record is.</summary>
internal sealed class Waves(TonePlan plan, Points points)
{
    public const int BlockLength = 256;

    private readonly Matrix<double> _basis = new(plan.Unknowns(plan.Room), Math.Min(BlockLength, points.Length));
    private readonly Matrix<double> _slopes = new(plan.Room, Math.Min(BlockLength, points.Length));

    /// <summary>Two rows for each tone, whose weights are the parts of its complex amplitude, and then ones for a level.</summary>
    [MethodImpl(Jit.Hot)]
    public Matrix<double> Basis(ReadOnlySpan<double> frequencies, int start)
    {
        Matrix<double> basis = _basis.Block(0, plan.Unknowns(frequencies.Length), 0, Math.Min(BlockLength, points.Length - start));
        ReadOnlySpan<double> times = points.Times.Slice(start, basis.Columns), phases = points.Phases[start..];
        for (int tone = 0; tone < frequencies.Length; tone++)
        {
            SinusoidKernel.Write(frequencies[tone], times, phases, basis[2 * tone], basis[(2 * tone) + 1]);
        }

        if (plan.Levels > 0)
        {
            basis[basis.Rows - 1].Fill(1);
        }

        return basis;
    }

    /// <summary>A row for each tone of a basis: how the signal changes with its frequency.</summary>
    [MethodImpl(Jit.Hot)]
    public Matrix<double> Slopes(in Matrix<double> basis, ReadOnlySpan<double> amplitudes, int start)
    {
        ReadOnlySpan<double> times = points.Times[start..];
        Matrix<double> slopes = _slopes.Block(0, basis.Rows / 2, 0, basis.Columns);
        for (int tone = 0; tone < slopes.Rows; tone++)
        {
            Span<double> slope = slopes[tone];
            slope.Clear();
            Vectors<double>.AddProducts(Math.Tau * amplitudes[2 * tone], basis[(2 * tone) + 1], times, slope);
            Vectors<double>.AddProducts(-Math.Tau * amplitudes[(2 * tone) + 1], basis[2 * tone], times, slope);
        }

        return slopes;
    }
}
