using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Certificates;

/// <summary>
/// Proves that s has a smaller l1 norm than any other signal with its measurements. That holds if some z = Aᵀw equals
/// sgn(s) on the support and is smaller than 1 in size elsewhere. Conjugate gradients look for w by shrinking the squared
/// distance of z from that box. With unit atoms, the box's side is each column's scale.
/// </summary>
/// <param name="rows">The length of the longest atoms.</param>
/// <param name="columns">N.</param>
internal sealed class DualCertificate<T>(int rows, int columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The search aims this far inside the box, and the proof is accepted half-way there.</summary>
    private const double Margin = 0.02;

    private const int Steps = 600;

    /// <summary>If the distance has not halved in this many steps, the box is out of reach.</summary>
    private const int Patience = 40;

    private readonly Buffer<T> _z = new(columns);
    private readonly Buffer<T> _gradient = new(rows);
    private readonly Buffer<T> _previousGradient = new(rows);
    private readonly Buffer<T> _direction = new(rows);

    /// <summary>How far z may miss sgn(s). Within the margin, this could matter only if the support were all but dependent.</summary>
    private static double Tolerance => Math.Max(1e-7, 1000 * Real<T>.Epsilon);

    /// <param name="atoms">The atoms.</param>
    /// <param name="s">An exact fit on independent columns.</param>
    /// <param name="spare">N entries.</param>
    /// <param name="scratch">For the atoms' products.</param>
    /// <param name="limits">The call's limits.</param>
    public bool Exists(Atoms<T> atoms, ReadOnlySpan<T> s, Span<T> spare, Span<T> scratch, in Limits limits)
    {
        int length = Buffer<T>.PadToLine(atoms.Rows);
        Span<T> gradient = _gradient.Padded[..length], previous = _previousGradient.Padded[..length];
        Span<T> direction = _direction.Padded[..length];
        gradient.Clear();
        _z.Span.Clear();
        previous.Clear();
        direction.Clear();
        double milestone = double.PositiveInfinity;
        for (int step = 0; step < Steps && limits.Reached is null; step++)
        {
            if (IsInside(atoms.Scales, s, excess: spare))
            {
                return true;
            }

            double distance = Vectors<T>.Energy(spare);
            if (step % Patience == 0)
            {
                if (!(distance < milestone / 2))
                {
                    return false;
                }

                milestone = distance;
            }

            // Polak and Ribière's rule, which starts afresh by itself when other sides of the box come into play.
            atoms.Combine(spare, gradient, scratch);
            double turn =
                (Vectors<T>.Energy(gradient) - Real<T>.ToDouble(Vectors<T>.Dot(gradient, previous))) / Vectors<T>.Energy(previous);
            Vectors<T>.Axpby(-T.One, gradient, Real<T>.From(step > 0 && turn > 0 ? turn : 0), direction);
            gradient.CopyTo(previous);
            atoms.Correlate(direction, spare, scratch);
            Vectors<T>.Axpy(Real<T>.From(BestLength(atoms.Scales, s, spare)), spare, _z.Span);
        }

        return false;
    }

    /// <summary>How far an entry of z lies beyond where the search aims.</summary>
    [MethodImpl(Jit.Inline)]
    private static double Excess(double z, T entry, double side) =>
        z - (entry == T.Zero ? Math.Clamp(z, -(1 - Margin) * side, (1 - Margin) * side) : Math.CopySign(side, Real<T>.ToDouble(entry)));

    [MethodImpl(Jit.Hot)]
    private bool IsInside(ReadOnlySpan<T> sides, ReadOnlySpan<T> s, Span<T> excess)
    {
        ReadOnlySpan<T> z = _z.Span;
        bool inside = true;
        for (int j = 0; j < s.Length; j++)
        {
            double side = Real<T>.ToDouble(sides[j]), beyond = Excess(Real<T>.ToDouble(z[j]), s[j], side);
            excess[j] = Real<T>.From(beyond);
            inside &= Math.Abs(beyond) <= (s[j] == T.Zero ? Margin / 2 : Tolerance) * side;
        }

        return inside;
    }

    /// <summary>Along a line the distance is piecewise quadratic, and a few of Newton's steps find its minimum.</summary>
    [MethodImpl(Jit.Hot)]
    private double BestLength(ReadOnlySpan<T> sides, ReadOnlySpan<T> s, ReadOnlySpan<T> move)
    {
        ReadOnlySpan<T> z = _z.Span;
        double length = 0;
        for (int round = 0; round < 4; round++)
        {
            double slope = 0, curvature = 0;
            for (int j = 0; j < s.Length; j++)
            {
                double rate = Real<T>.ToDouble(move[j]);
                double beyond = Excess(Real<T>.ToDouble(z[j]) + (length * rate), s[j], Real<T>.ToDouble(sides[j]));
                slope += beyond * rate;
                curvature += beyond != 0 || s[j] != T.Zero ? rate * rate : 0;
            }

            length -= curvature > 0 ? slope / curvature : 0;
        }

        return length;
    }
}
