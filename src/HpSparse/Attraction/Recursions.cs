using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>
/// The paper's update steps for one attractor, shared by the solvers and the streaming filters. Choosing the attractor
/// costs one virtual call per vector, never one per element.
/// </summary>
internal abstract class Recursions<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="attractor">The function g.</param>
    /// <param name="isComplex">Whether the entries are pairs of real and imaginary parts.</param>
    public static Recursions<T> For(Attractor attractor, bool isComplex = false) => attractor switch
    {
        Attractor.PiecewiseLinear => For<PiecewiseLinearShape<T>>(isComplex),
        Attractor.Exponential => For<ExponentialShape<T>>(isComplex),
        Attractor.Rational => For<RationalShape<T>>(isComplex),
        _ => throw new ArgumentOutOfRangeException(
            nameof(attractor), $"Attractor is {attractor}; it must be one of {string.Join(", ", Enum.GetNames<Attractor>())}."),
    };

    /// <summary>s += κ·g(s).</summary>
    /// <returns>Σ min(α|sᵢ|, 1) before the step: a smooth count of the entries that are not zero.</returns>
    public abstract T Attract(Span<T> s, in Pull<T> pull);

    /// <summary>One LMS step and the next step's prediction, in one sweep: s += gain·row + κ·g(s).</summary>
    /// <returns>next·s after the step.</returns>
    public abstract T Adapt(Span<T> s, in Pull<T> pull, T gain, ReadOnlySpan<T> row, ReadOnlySpan<T> next);

    /// <summary>One EFWLMS step and the next step's predictions: s += Σ gainsₐ·rowₐ + κ·g(s), where a is a row's age.</summary>
    /// <param name="s">The estimate.</param>
    /// <param name="pull">The attraction.</param>
    /// <param name="gains">One weight for each row of the window, the newest first.</param>
    /// <param name="rows">The memory that holds the rows.</param>
    /// <param name="starts">Where in <paramref name="rows"/> the next row starts, then each row of the window, the newest first.</param>
    /// <param name="predictions">
    /// Receives row·s after the step for the next window: every row of <paramref name="starts"/> but the last.
    /// </param>
    public abstract void AdaptWindow(
        Span<T> s, in Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions);

    private static Recursions<T> For<TShape>(bool isComplex)
        where TShape : struct, IShape<T> => isComplex ? new ComplexRecursions<TShape, T>() : new RecursionKernels<TShape, T>();

    /// <summary><see cref="AdaptWindow"/>, one sweep for each of its parts.</summary>
    [MethodImpl(Jit.Hot)]
    protected void AdaptWindowInTurn(
        Span<T> s, in Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions)
    {
        Attract(s, pull);
        for (int age = 0; age < gains.Length; age++)
        {
            Vectors<T>.Axpy(gains[age], rows.Slice(starts[age + 1], s.Length), s);
        }

        for (int age = 0; age < gains.Length; age++)
        {
            predictions[age] = Vectors<T>.Dot(s, rows[starts[age]..]);
        }
    }
}
