using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// Least squares by conjugate gradients on the normal equations, which are never formed (CGLS). From a start in the row
/// space it finds the shortest solution, whatever the rank.
/// </summary>
internal sealed class ConjugateGradients<T>(SensingOperator<T> a)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _residual = new(a.Rows);
    private readonly Buffer<T> _image = new(a.Rows);
    private readonly Buffer<T> _gradient = new(a.Columns);
    private readonly Buffer<T> _direction = new(a.Columns);
    private readonly Buffer<T> _scratch = new(a.ScratchLength);

    public Span<T> Scratch => _scratch.Span;

    /// <summary>A stands for the operator under these weights.</summary>
    public RowWeights<T> Weights { get; set; }

    /// <summary>‖y − Ax‖² after the latest solve.</summary>
    public double Energy { get; private set; }

    /// <summary>Improves x until ‖y − Ax‖² is at most <paramref name="goal"/> or can fall no further.</summary>
    /// <param name="y">The right-hand side.</param>
    /// <param name="x">The start, and the result.</param>
    /// <param name="mask">1 for the entries that may change and 0 for the others; empty for all.</param>
    /// <param name="goal">A squared residual that is small enough.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="limits">The call's limits.</param>
    /// <param name="stall">A step that gains less than this share of the squared residual is the last.</param>
    /// <param name="flat">A squared gradient that is small enough.</param>
    /// <param name="trustsStart">Whether to take the start as it is. Otherwise it is first scaled to fit y best.</param>
    /// <returns>False if the steps or the limits ran out first.</returns>
    public bool Solve(
        ReadOnlySpan<T> y,
        Span<T> x,
        ReadOnlySpan<T> mask,
        double goal,
        int steps,
        in Limits limits,
        double stall = 0,
        double flat = 0,
        bool trustsStart = false)
    {
        Span<T> residual = _residual.Span, image = _image.Span, gradient = _gradient.Span, direction = _direction.Span;
        Energy = trustsStart ? Measure(y, x) : Restart(y, x);
        direction.Clear();
        double previous = 1, largestGain = 0;
        for (int step = 0; Energy > goal; step++)
        {
            if (step == steps || limits.Reached is not null)
            {
                return false;
            }

            Correlations(mask);

            // A gradient at the rounding of Aᵀr means that r is orthogonal to the columns. Going on would amplify that rounding.
            double slope = Vectors<T>.Energy(gradient);
            if (slope <= Math.Max(flat, Math.Pow(16 * Real<T>.Epsilon, 2) * largestGain * Energy))
            {
                break;
            }

            Vectors<T>.Axpby(T.One, gradient, Real<T>.From(slope / previous), direction);
            Apply(direction, image);
            double curvature = Vectors<T>.Energy(image);
            if (!(curvature > 0))
            {
                return curvature == 0;
            }

            double length = slope / curvature;
            Vectors<T>.Axpy(Real<T>.From(length), direction, x);
            Vectors<T>.Axpy(Real<T>.From(-length), image, residual);
            previous = slope;
            largestGain = Math.Max(largestGain, 1 / length);
            Energy = Vectors<T>.Energy(residual);
            if (length * slope < stall * Energy)
            {
                break;
            }
        }

        return double.IsFinite(Energy);
    }

    /// <summary>Aᵀ(y − Ax) after the latest solve.</summary>
    public Span<T> Correlations(ReadOnlySpan<T> mask = default)
    {
        Span<T> residual = _residual.Span;
        if (!Weights.IsIdentity)
        {
            residual = _image.Span;
            _residual.Span.CopyTo(residual);
            Weights.ApplyAdjoint(residual);
        }

        if (mask.IsEmpty)
        {
            a.ApplyAdjoint(residual, _gradient.Span, Scratch);
        }
        else
        {
            a.ApplyAdjointOn(mask, residual, _gradient.Span, Scratch);
        }

        return _gradient.Span;
    }

    /// <summary>‖y − Ax‖², computed afresh.</summary>
    public double Measure(ReadOnlySpan<T> y, ReadOnlySpan<T> x)
    {
        Apply(x, _residual.Span);
        Vectors<T>.Axpby(T.One, y, -T.One, _residual.Span);
        return Energy = Vectors<T>.Energy(_residual.Span);
    }

    private void Apply(ReadOnlySpan<T> x, Span<T> image)
    {
        a.Apply(x, image, Scratch);
        Weights.Apply(image);
    }

    /// <summary>Scales the start to fit y best, so that it is never worse than zero.</summary>
    private double Restart(ReadOnlySpan<T> y, Span<T> x)
    {
        Span<T> residual = _residual.Span;
        Apply(x, residual);
        double energy = Vectors<T>.Energy(residual);
        T share = energy > Real<T>.Negligible * Real<T>.Negligible
            ? Real<T>.From(Real<T>.ToDouble(Vectors<T>.Dot(residual, y)) / energy)
            : T.Zero;
        Vectors<T>.Scale(share, x);
        Vectors<T>.Axpby(T.One, y, -share, residual);
        return Vectors<T>.Energy(residual);
    }
}
