using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>
/// The harmonic or the biharmonic fill of a picture: the one with the least xᵀLᵖx. Conjugate gradients find it, and with a multigrid
/// cycle for their preconditioner the number of steps hardly depends on the size of the picture or of its gaps.
/// </summary>
/// <param name="grid">Of the window's size. Candidates may share it.</param>
/// <param name="vectors">Three rows of that size, likewise.</param>
/// <param name="power">p: 1 for a membrane, 2 for a thin plate.</param>
internal sealed class SmoothSurface(Multigrid grid, Matrix<double> vectors, int power) : Candidate
{
    /// <summary>It has converged when no pixel is further off than about this share of the window's range.</summary>
    private const double Tolerance = 1e-5;

    public override void Fill(Window window, Span<double> x, in Limits limits)
    {
        ReadOnlySpan<Entry> entries = window.Entries;
        Span<double> surface = vectors[0], springs = grid.Springs;
        for (int plane = 0; plane < window.Planes; plane++)
        {
            for (int pixel = 0, i = plane; i < x.Length; pixel++, i += window.Planes)
            {
                surface[pixel] = x[i];
                springs[pixel] = entries[i] == Entry.Known ? double.PositiveInfinity : 0;
            }

            grid.Prepare(power);
            Solve(surface, limits);
            for (int pixel = 0, i = plane; i < x.Length; pixel++, i += window.Planes)
            {
                x[i] = surface[pixel];
            }
        }
    }

    /// <summary>No response moves a pinned pixel, so the gradient there never counts.</summary>
    private void Solve(Span<double> surface, in Limits limits)
    {
        Span<double> gradient = grid.Load, direction = vectors[1], bent = vectors[2];
        grid.Bend(surface, gradient);
        direction.Clear();
        for (double previous = 1; limits.Reached is null;)
        {
            grid.Cycle();
            if (!(Vectors<double>.MaxAbs(grid.Response) > Tolerance))
            {
                return;
            }

            double slope = Vectors<double>.Dot(gradient, grid.Response);
            Vectors<double>.Axpby(1, grid.Response, slope / previous, direction);
            grid.Bend(direction, bent);
            double length = slope / Vectors<double>.Dot(direction, bent);
            Vectors<double>.Axpy(-length, direction, surface);
            Vectors<double>.Axpy(-length, bent, gradient);
            previous = slope;
        }
    }
}
