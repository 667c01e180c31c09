using HpSparse.Kernels;
using HpSparse.Operators;

namespace HpSparse.Solvers.Imaging;

/// <summary>The scales that make a typical row unit long, and keep a long one from holding back the steps of all others.</summary>
/// <param name="Gain">The reciprocal of a typical row's squared length.</param>
/// <param name="Shortening">A further scale for each row, if some are far longer.</param>
internal sealed record Balance<T>(double Gain, T[]? Shortening)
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

    public static Balance<T> None { get; } = new(1, null);

    public static Balance<T> Of(Probe<T> probe)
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
        return new(1 / Real<T>.ToDouble(typical), shortening);
    }

    /// <summary>The scale of one row.</summary>
    public T ScaleOf(int row) => Real<T>.From(Math.Sqrt(Gain)) * (Shortening?[row] ?? T.One);

    public void Scale(Span<T> image)
    {
        Vectors<T>.Scale(Real<T>.From(Math.Sqrt(Gain)), image);
        Shorten(image);
    }

    public void Shorten(Span<T> image) => Vectors<T>.Multiply(Shortening, image, image);
}
