using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>Tables of roots of unity, worked out in double precision from exactly reduced angles.</summary>
internal static class Roots<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>scale · exp(−2πi · power / order).</summary>
    public static (T Re, T Im) Of(long power, long order, double scale = 1)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * (power % order) / order);
        return (Real<T>.From(scale * cos), Real<T>.From(-scale * sin));
    }

    /// <summary>A root for each index, as real and imaginary parts in turn.</summary>
    public static T[] Table(int count, long order, Func<int, long> power, double scale = 1)
    {
        var table = new T[2 * count];
        for (int i = 0; i < count; i++)
        {
            (table[2 * i], table[(2 * i) + 1]) = Of(power(i), order, scale);
        }

        return table;
    }

    /// <summary>A cell for each step, whose lane j holds the root of power j · step.</summary>
    public static T[] Ramps(int count, int lanes, long order, Func<int, long> step)
    {
        var cells = new T[2 * lanes * count];
        for (int cell = 0; cell < count; cell++)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                int index = (2 * lanes * cell) + lane;
                (cells[index], cells[index + lanes]) = Of(lane * step(cell), order);
            }
        }

        return cells;
    }
}
