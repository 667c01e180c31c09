using System.Numerics.Tensors;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// Where the caller wants each entry's deviation and probability; either may be empty. Until the problem ends, the former holds
/// variances in the method's units.
/// </summary>
internal readonly struct Uncertainty<T>(Memory<T> deviations, Memory<T> probabilities)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public bool IsWanted => !deviations.IsEmpty || !probabilities.IsEmpty;

    /// <summary>The share of a call's memory that belongs to one of its problems.</summary>
    public static Uncertainty<T> Of(in SolveControl<T> control, int problem, int length) =>
        new(Row(control.Deviation, problem, length), Row(control.Probability, problem, length));

    /// <summary>The caller's memory, or if there is none, what stands in for it.</summary>
    public Span<T> Variances(Span<T> otherwise) => deviations.IsEmpty ? otherwise : deviations.Span;

    /// <inheritdoc cref="Variances"/>
    public Span<T> Probabilities(Span<T> otherwise) => probabilities.IsEmpty ? otherwise : probabilities.Span;

    /// <summary>Takes the variances about another answer than the mean.</summary>
    public void Recentre(ReadOnlySpan<T> mean, ReadOnlySpan<T> answer)
    {
        Span<T> variances = deviations.Span;
        for (int i = 0; i < variances.Length; i++)
        {
            variances[i] += (answer[i] - mean[i]) * (answer[i] - mean[i]);
        }
    }

    /// <summary>Counts the entries as present where a signal that was added to the answer is not zero.</summary>
    public void Include(ReadOnlySpan<T> signal)
    {
        Span<T> chances = probabilities.Span;
        T rounding = chances.IsEmpty ? T.Zero : Real<T>.From(Math.Sqrt(Real<T>.Epsilon)) * Vectors<T>.MaxAbs(signal);
        for (int i = 0; i < chances.Length; i++)
        {
            chances[i] = T.Abs(signal[i]) > rounding ? T.One : chances[i];
        }
    }

    /// <summary>Turns the variances into deviations in the caller's units.</summary>
    public void Finish(int exponent)
    {
        Span<T> values = deviations.Span;
        TensorPrimitives.MaxNumber(values, T.Zero, values);
        TensorPrimitives.Sqrt<T>(values, values);
        Scaling<T>.Shift(values, exponent, values);
    }

    /// <summary>For an answer without a posterior: its entries share its relative error equally. Without one, nothing is known.</summary>
    public void Describe(ReadOnlySpan<T> s, double? error)
    {
        if (error is not { } share)
        {
            deviations.Span.Fill(T.PositiveInfinity);
            probabilities.Span.Fill(Real<T>.From(0.5));
        }
        else if (IsWanted)
        {
            Mark(s, Real<T>.From(share * Scaling<T>.Norm(s) / Math.Sqrt(Math.Max(1, s.Length - s.Count(T.Zero)))), deviations.Span);
            Mark(s, T.One, probabilities.Span);
        }
    }

    private static Memory<T> Row(Memory<T> all, int row, int length) => all.IsEmpty ? default : all.Slice(row * length, length);

    private static void Mark(ReadOnlySpan<T> s, T value, Span<T> marks)
    {
        for (int i = 0; i < marks.Length; i++)
        {
            marks[i] = s[i] == T.Zero ? T.Zero : value;
        }
    }
}
