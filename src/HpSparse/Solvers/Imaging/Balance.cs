using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Operators;

namespace HpSparse.Solvers.Imaging;

/// <summary>What keeps one row, or the constant signal, from holding back the steps of all the others.</summary>
/// <param name="Gain">The reciprocal of a typical row's squared length.</param>
/// <param name="Shortening">A further scale for each row, if some are far longer.</param>
/// <param name="MeanShare">The share of its mean that a step keeps. Sums of pixels see a constant far better than anything else.</param>
internal sealed record Balance<T>(double Gain, T[]? Shortening, double MeanShare)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Products with random signs, which tell a row's length to a quarter.</summary>
    private const int Rounds = 8;

    /// <summary>
    /// A row is shortened to so many times the median length. Rows are equally noisy, so they should count equally as far as they can.
    /// </summary>
    private const double Longest = 3;

    /// <summary>The median is that of about so many rows.</summary>
    private const int Sample = 1 << 12;

    public static Balance<T> None { get; } = new(1, null, 1);

    /// <param name="probe">Of the operator.</param>
    /// <param name="constantGain">The most that is left of the constant's eigenvalue.</param>
    public static Balance<T> Of(Probe<T> probe, double constantGain)
    {
        SensingOperator<T> a = probe.Operator;
        T[] squares = probe.OtherImage, image = probe.Image;
        Array.Clear(squares);
        for (int round = 0; round < Rounds; round++)
        {
            probe.FillSigns(probe.Signal);
            a.Apply(probe.Signal, image, probe.Scratch);
            Vectors<T>.AddProducts(1.0 / Rounds, image, image, squares);
        }

        T[] used = [.. squares.Where(square => square > T.Zero).Where((_, row) => row % (1 + (a.Rows / Sample)) == 0).Order()];
        T typical = used is [] ? T.One : used[used.Length / 2], most = Real<T>.From(Longest * Longest) * typical;
        T[]? shortening = Vectors<T>.MaxAbs(squares) > most
            ? Array.ConvertAll(squares, square => T.Sqrt(most / T.Max(square, most)))
            : null;
        var rows = new Balance<T>(1 / Real<T>.ToDouble(typical), shortening, MeanShare: 1);

        Array.Fill(probe.Signal, T.One);
        a.Apply(probe.Signal, image, probe.Scratch);
        rows.Scale(image);
        return a.IsComplex ? rows : rows with { MeanShare = Math.Min(1, constantGain * a.Columns / Vectors<T>.Energy(image)) };
    }

    /// <summary>The scale of one row.</summary>
    public T ScaleOf(int row) => Real<T>.From(Math.Sqrt(Gain)) * (Shortening?[row] ?? T.One);

    public void Scale(Span<T> image)
    {
        Vectors<T>.Scale(Real<T>.From(Math.Sqrt(Gain)), image);
        Shorten(image);
    }

    public void Shorten(Span<T> image) => Vectors<T>.Multiply(Shortening, image, image);

    public void Deflate(Span<T> step)
    {
        if (MeanShare < 1)
        {
            TensorPrimitives.Add(step, Real<T>.From((MeanShare - 1) * Vectors<T>.Sum(step) / step.Length), step);
        }
    }
}
