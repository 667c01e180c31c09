using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// One grid of a V-cycle that roughly inverts gain·Lᵖ + diag(springs), for the Laplacian L. On the finest grid a known pixel is pinned.
/// Coarser grids feel it as a spring, in series with the stiffness of the grids between, so any pattern of gaps suits the cycle.
/// </summary>
internal sealed class Multigrid
{
    /// <summary>The largest eigenvalue of L.</summary>
    private const double Top = 8;

    /// <summary>About the force that it takes to hold one point of a grid against its neighbours, for a unit of gain.</summary>
    private const double Pin = 4;

    private readonly int _width;
    private readonly Matrix<double> _grids;
    private readonly Buffer<double> _line;
    private readonly Multigrid? _coarser;
    private int _power;
    private double _gain;

    public Multigrid(int height, int width)
    {
        _width = width;
        _grids = new Matrix<double>(7, height * width);
        _line = new Buffer<double>(width);
        _coarser = height * width == 1 ? null : new((height + 1) / 2, (width + 1) / 2);
    }

    /// <summary>Infinite at a pinned entry, until <see cref="Prepare"/> has read it.</summary>
    public Span<double> Springs => _grids[0];

    public Span<double> Load => _grids[1];

    public Span<double> Response => _grids[2];

    /// <summary>The reciprocal of a bound on each row of the matrix.</summary>
    private Span<double> Compliance => _grids[3];

    /// <summary>The share of a coarse correction that each entry follows.</summary>
    private Span<double> Freedom => _grids[4];

    private Span<double> Residual => _grids[5];

    private Span<double> Spare => _grids[6];

    [MethodImpl(Jit.Hot)]
    public void Prepare(int power, double gain = 1)
    {
        (_power, _gain) = (power, gain);
        double bound = _coarser is null ? 0 : gain * Math.Pow(Top, power), stiffness = gain * Pin;
        Span<double> springs = Springs, compliance = Compliance, freedom = Freedom, felt = Residual;
        for (int i = 0; i < springs.Length; i++)
        {
            compliance[i] = bound + springs[i] > 0 ? 1 / (bound + springs[i]) : 0;
            freedom[i] = stiffness / (stiffness + springs[i]);
            felt[i] = stiffness * (1 - freedom[i]);
            springs[i] = freedom[i] == 0 ? 0 : springs[i];
        }

        if (_coarser is not null)
        {
            GridKernel.Restrict(felt, _width, _coarser.Springs, _line.Span);
            int merged = _width == 1 || _width == springs.Length ? 2 : 4;
            _coarser.Prepare(power, gain * merged / Math.Pow(4, power));
        }
    }

    /// <summary>y = gain·Lᵖx.</summary>
    public void Bend(ReadOnlySpan<double> x, Span<double> y)
    {
        if (_power == 2)
        {
            GridKernel.Laplacian(x, _width, 1, Spare);
            x = Spare;
        }

        GridKernel.Laplacian(x, _width, _gain, y);
    }

    /// <summary>Finds the <see cref="Response"/> to the <see cref="Load"/>. It is symmetric, as conjugate gradients need.</summary>
    public void Cycle()
    {
        Response.Clear();
        if (_coarser is null)
        {
            Vectors<double>.AddProducts(1, Compliance, Load, Response);
            return;
        }

        // Two Jacobi steps, whose lengths are Chebyshev's for the frequencies that the coarser grid cannot hold.
        double lowest = Math.Pow(4, -_power), middle = (1 + lowest) / 2, spread = (1 - lowest) / Math.Sqrt(8);
        Vectors<double>.AddProducts(1 / (middle + spread), Compliance, Load, Response);
        Relax(1 / (middle - spread));

        Vectors<double>.Multiply(Excess(), Freedom, Residual);
        GridKernel.Restrict(Residual, _width, _coarser.Load, _line.Span);
        _coarser.Cycle();
        GridKernel.Prolong(_coarser.Response, Residual, _width, _line.Span);
        Vectors<double>.AddProducts(-1, Freedom, Residual, Response);

        Relax(1 / (middle - spread));
        Relax(1 / (middle + spread));
    }

    private void Relax(double length) => Vectors<double>.AddProducts(-length, Compliance, Excess(), Response);

    /// <summary>The force of the response, less the load.</summary>
    private Span<double> Excess()
    {
        Bend(Response, Residual);
        Vectors<double>.AddProducts(1, Springs, Response, Residual);
        Vectors<double>.Axpy(-1, Load, Residual);
        return Residual;
    }
}
