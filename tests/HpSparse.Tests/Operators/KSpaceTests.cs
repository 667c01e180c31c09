using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

/// <summary>Which lines of k-space are sampled whole.</summary>
public enum WholeLines
{
    None,
    Rows,
    Columns,
}

public sealed class KSpaceTestsInSingle : KSpaceTests<float>;

public sealed class KSpaceTestsInDouble : KSpaceTests<double>;

/// <summary>K-space against its formula, at sizes that take each way through the transform.</summary>
public abstract class KSpaceTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(25, 20, WholeLines.None, 0)]
    [InlineData(16, 35, WholeLines.None, 2)]
    [InlineData(21, 50, WholeLines.Rows, 2)]
    [InlineData(21, 50, WholeLines.Columns, 2)]
    [InlineData(18, 32, WholeLines.Columns, 0)]
    [InlineData(5, 9, WholeLines.Columns, 3)]
    [InlineData(4, 37, WholeLines.None, 2)]
    public void Each_row_is_a_map_times_a_centred_wave(int height, int width, WholeLines lines, int coils)
    {
        int pixels = height * width;
        bool[] mask = Mask(height, width, lines);
        Complex[] maps = [.. Complexes.Draw(coils * pixels).Select(gain => gain / 2)];
        IEnumerable<double[]> rows =
            from coil in Enumerable.Range(0, Math.Max(1, coils))
            from point in Enumerable.Range(0, pixels)
            where mask[point]
            let row = Enumerable.Range(0, pixels).Select(pixel => Wave(point, pixel) * (coils == 0 ? 1 : maps[(coil * pixels) + pixel]))
            from part in new[] { Complex.One, Complex.ImaginaryOne }
            select row.Select(entry => part * Complex.Conjugate(entry)).Pairs();

        LinearMap<T>.Of(ComplexOperator.KSpace<T>(new(mask, height, width), maps.Pairs().To<T>())).Matches(rows);

        Complex Wave(int point, int pixel) => Complex.FromPolarCoordinates(
            1 / Math.Sqrt(pixels), -Math.Tau * (Turns(point / width, pixel / width, height) + Turns(point % width, pixel % width, width)));

        static double Turns(int frequency, int place, int period) =>
            (frequency - (period / 2)) * (place - (period / 2)) % period / (double)period;
    }

    [Theory]
    [InlineData(WholeLines.Rows)]
    [InlineData(WholeLines.Columns)]
    public void Workers_share_the_products_and_keep_their_bits(WholeLines lines) =>
        Sharing<T>.Check(ComplexOperator.KSpace<T>(new(Mask(100, 90, lines), 100, 90), Complexes.Draw(2 * 9000).Pairs().To<T>()));

    private static bool[] Mask(int height, int width, WholeLines lines) => lines == WholeLines.None
        ? Pictures.Mask(height * width, 0.2)
        : [.. Enumerable.Range(0, height * width).Select(i => (lines == WholeLines.Rows ? i / width : i % width) % 4 == 1)];
}
