using System.Numerics;

namespace HpSparse.Reference;

/// <summary>ESPIRiT as its paper states it: the kernels of the calibration matrix are taken to the image, pixel by pixel.</summary>
public sealed class ReferenceEspirit
{
    private readonly int _window;
    private readonly List<Complex[]> _kernels = [];

    /// <param name="middle">The fully sampled square of k-space, by coil, row and column.</param>
    /// <param name="window">The side of a window.</param>
    /// <param name="threshold">The share of the largest singular value below which the others are dropped.</param>
    public ReferenceEspirit(Complex[][][] middle, int window, double threshold)
    {
        _window = window;
        int places = middle[0].Length - window + 1;
        Complex[][] rest =
        [
            .. from top in Enumerable.Range(0, places)
               from left in Enumerable.Range(0, places)
               select middle.SelectMany(coil => coil.Skip(top).Take(window).SelectMany(row => row.Skip(left).Take(window))).ToArray(),
        ];

        // The singular vectors, one after another: each is the leading one of what the others leave.
        double largest = Leading(rest).Value;
        while (Leading(rest) is var (kernel, value) && value > threshold * largest)
        {
            _kernels.Add(kernel);
            rest = [.. rest.Select(row => Add(row, -Dot(kernel, row), kernel))];
        }
    }

    /// <summary>The coils' sensitivities up to a phase, at a place given in fields of view from the centre.</summary>
    public Complex[] MapAt(double down, double across)
    {
        Complex Wave(int tap) => Complex.FromPolarCoordinates(1, Math.Tau * ((tap / _window * down) + (tap % _window * across)));
        Complex Transform(Complex[] taps) => taps.Select((weight, tap) => weight * Wave(tap)).Aggregate(Complex.Add);
        return Leading([.. _kernels.Select(kernel => kernel.Chunk(_window * _window).Select(Transform).ToArray())]).Vector;
    }

    /// <summary>xᴴy.</summary>
    public static Complex Dot(Complex[] x, Complex[] y)
    {
        Complex sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Complex.Conjugate(x[i]) * y[i];
        }

        return sum;
    }

    private static Complex[] Add(Complex[] x, Complex factor, Complex[] y) => [.. x.Select((entry, i) => entry + (factor * y[i]))];

    /// <summary>The direction that holds most of the rows, and its singular value, by the power method.</summary>
    private static (Complex[] Vector, double Value) Leading(Complex[][] rows)
    {
        Complex[] vector = rows.MaxBy(row => Dot(row, row).Real)!;
        double length = 0;
        for (int step = 0; step < 60; step++)
        {
            var next = new Complex[vector.Length];
            foreach (Complex[] row in rows)
            {
                Complex overlap = Dot(row, vector);
                for (int i = 0; i < next.Length; i++)
                {
                    next[i] += overlap * row[i];
                }
            }

            length = Math.Sqrt(Dot(next, next).Real);
            vector = Add(new Complex[next.Length], 1 / length, next);
        }

        return (vector, Math.Sqrt(length));
    }
}
