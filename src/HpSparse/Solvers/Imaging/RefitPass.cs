using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>A frame's descent with all the measurements, at the levels that its hold-out found.</summary>
/// <remarks>
/// A picture takes a few steps from where its hold-out was best. A recording goes the whole way again, since its samples would not soon
/// forget a wrong guess at a held-out neighbour.
/// </remarks>
internal sealed class RefitPass<T>(ImagingPlan<T> plan, Holdout holdout, Descent<T> descent)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>With momentum the lowest miss comes after the best level has passed, by about this factor.</summary>
    private const double Lag = 2;

    /// <summary>A recording goes on to this share of the best level, which a few held-out samples often mark too early.</summary>
    private const double Depth = 0.03;

    /// <summary>The steps of a picture, and the fewest of a recording.</summary>
    private const int PictureSteps = 3, RecordingSteps = 80;

    /// <summary>Denoising takes this many times the noise's variance for its level, and leaves about this share of it.</summary>
    private const double NoiseMargin = 4, NoiseLeft = 0.25;

    private readonly Buffer<T> _start = new(plan.A.Columns);
    private Cooling _cooling;

    /// <summary>The variance of the noise that is taken out.</summary>
    private double _noise;

    /// <summary>Where a recording starts.</summary>
    public Span<T> Start => _start.Span;

    public bool IsRunning => !_cooling.IsDone;

    public double Level => _cooling.Level;

    public double SquaredNoiseLeft => NoiseLeft * _noise * _start.Length;

    public void Reset()
    {
        Start.Clear();
        (_cooling, _noise) = (default, double.PositiveInfinity);
    }

    public void Begin(Frame<T> frame, HoldoutPass<T> found, in Limits limits)
    {
        descent.Fitter.UseAll();
        _noise = Math.Min(_noise, (1 - plan.Trust) * holdout.MostNoise(found.BestMisses, descent.S));
        if (plan.Form.IsPicture)
        {
            found.Best.CopyTo(descent.X);
            descent.Rest();
            double level = Math.Max(Lag * found.BestLevel, NoiseMargin * _noise);
            _cooling = new(level, level, PictureSteps);
        }
        else
        {
            descent.Fitter.Fit(Start, descent.X, limits);
            double first = descent.Restart(frame, found.StartLevel), last = Math.Max(Depth * found.BestLevel, NoiseMargin * _noise);
            _cooling = new(first, last, Math.Max(RecordingSteps, found.Steps));
        }
    }

    /// <summary>Takes note of a step, and tells whether to take another. If not, the descent's X is the frame's answer.</summary>
    public bool Advance(in Limits limits)
    {
        _cooling.Advance();
        if (IsRunning)
        {
            return true;
        }

        if (plan.Settles)
        {
            descent.Fitter.Solve(descent.S, descent.X, Fitter<T>.SettlingSteps, limits);
        }

        Vectors<T>.Axpby(Real<T>.From(1 - plan.Trust), descent.S, Real<T>.From(plan.Trust), descent.X);
        return false;
    }
}
