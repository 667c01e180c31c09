using HpSparse.Operators;

namespace HpSparse.Solvers.Imaging;

/// <summary>What set-up finds out for the <see cref="Fitter{T}"/>.</summary>
/// <param name="Balance">The scales of the rows.</param>
/// <param name="Spectrum">That of the scaled rows, less the constant's eigenvalue.</param>
/// <param name="Preconditioner">What each gradient passes through.</param>
/// <param name="Polynomial">The one that a descent starts with.</param>
/// <param name="GentleSlope">The slope that does best under noise.</param>
internal sealed record FitPlan<T>(
    Balance<T> Balance, RowSpectrum Spectrum, Preconditioner<T> Preconditioner, Polynomial Polynomial, double GentleSlope)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The gentle slope for a mean eigenvalue of 1. A steeper one lets more noise in than a frame takes out.</summary>
    private const double Gentle = 1.0 / 3;

    /// <summary>Where rows overlap little, so many gradients all but project.</summary>
    private const int LeastDegree = 3;

    /// <summary>For rows that are orthonormal, or nearly so.</summary>
    public static FitPlan<T> UnitSteps { get; } =
        new(Balance<T>.None, RowSpectrum.Flat, Preconditioner<T>.None, Polynomial.UnitStep, Gentle);

    /// <summary>How many times its degree a fit may reach on data without noise.</summary>
    public int Steepening { get; private init; } = 1;

    /// <summary>The same without bands, if it has them.</summary>
    private FitPlan<T>? Plain { get; init; }

    /// <param name="probe">Of the operator.</param>
    /// <param name="form">The signal's.</param>
    /// <param name="coverage">The measurements for each unknown.</param>
    public static FitPlan<T> Of(Probe<T> probe, SignalForm form, double coverage)
    {
        double mean = Math.Max(1, coverage), gentle = Gentle / mean;
        var balance = Balance<T>.Of(probe);
        var constant = Preconditioner<T>.OfMean(probe, balance, most: 1 / gentle);
        var spectrum = RowSpectrum.Of(probe, balance, constant);

        // A recording has no stage that could steepen its fit later.
        var plain = Polynomial.For(spectrum, form.IsPicture ? gentle : 1 / mean, LeastDegree);
        var plan = new FitPlan<T>(balance, spectrum, constant, plain, gentle);
        if (!form.IsPicture || !spectrum.HasThinTop)
        {
            // Under a blur the weak directions are all that is left to find.
            return spectrum.IsMostlyUnresolved ? plan with { Steepening = 8 } : plan;
        }

        // Bands cost two transforms a gradient, and must repay them.
        var bands = Preconditioner<T>.OfBands(probe, balance, most: mean, form);
        var banded = Polynomial.For(RowSpectrum.Of(probe, balance, bands), gentle, leastDegree: 1);
        return 2 * banded.Bound < plain.Bound
            ? plan with { Preconditioner = bands, Polynomial = banded, Steepening = 2, Plain = plan }
            : plan;
    }

    /// <summary>Damaged rows leave coarse detail poorly seen, and bands would then only slow it down.</summary>
    public FitPlan<T> ForDamage() => Plain ?? this;
}
