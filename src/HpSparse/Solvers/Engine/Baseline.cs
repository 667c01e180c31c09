using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// The constant signal. The multiple of it that explains most of y is taken out before a method sees y, and put back afterwards, so
/// that an offset in a picture or a recording changes nothing else.
/// </summary>
/// <param name="Signal">The constant 1, in the unknowns of the operator.</param>
/// <param name="Image">Its measurements.</param>
/// <param name="LeastShare">It is taken out only if it explains this share of y's energy.</param>
internal sealed record Baseline<T>(T[] Signal, T[] Image, double LeastShare)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Null if A sees next to nothing of a constant.</summary>
    public static Baseline<T>? Of(SensingOperator<T> a, T[] signal, double leastShare)
    {
        var image = new T[a.Rows];
        a.Apply(Probes<T>.Signs(a.Columns, seed: 0), image);
        double faint = Math.Sqrt(Real<T>.Epsilon) * Vectors<T>.Energy(image);
        a.Apply(signal, image);
        return Vectors<T>.Energy(image) > faint ? new(signal, image, leastShare) : null;
    }

    /// <summary>Takes the constant out of y, and returns its value. What is then only its rounding goes too.</summary>
    /// <param name="y">The measurements.</param>
    /// <param name="image">The <see cref="Image"/>, weighed as they are.</param>
    public double Remove(Span<T> y, ReadOnlySpan<T> image)
    {
        double energy = Vectors<T>.Energy(y), unit = Vectors<T>.Energy(image), offset = 0;
        if (unit < Math.Sqrt(Real<T>.Epsilon) * Vectors<T>.Energy(Image))
        {
            // The only rows that saw the constant are lost.
            return 0;
        }

        // The second round takes out what long sums rounded in the first.
        for (int round = 0; round < 2; round++)
        {
            T step = Vectors<T>.Dot(image, y) / Real<T>.From(unit);
            if (round == 0 && Math.Pow(Real<T>.ToDouble(step), 2) * unit < LeastShare * energy)
            {
                return 0;
            }

            Vectors<T>.Axpy(-step, image, y);
            offset += Real<T>.ToDouble(step);
        }

        if (Vectors<T>.Energy(y) <= Math.Pow(8 * Real<T>.Epsilon, 2) * energy)
        {
            y.Clear();
        }

        return offset;
    }
}
