using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>Some frequencies, the amplitudes that suit them best, and how the misfit would change if they moved.</summary>
internal sealed class ToneFit(TonePlan plan)
{
    private readonly double[] _frequencies = new double[plan.Room];
    private readonly double[] _gradient = new double[plan.Room];
    private readonly Matrix<double> _amplitudes = new(plan.Snapshots, plan.Unknowns(plan.Room));
    private readonly Matrix<double> _curvature = new(plan.Room, plan.Room);

    public int Count { get; set; }

    public Span<double> Frequencies => _frequencies.AsSpan(0, Count);

    /// <summary>For each snapshot, the weights of <see cref="Waves.Basis"/>.</summary>
    public Matrix<double> Amplitudes => _amplitudes.Block(0, _amplitudes.Rows, 0, plan.Unknowns(Count));

    public Matrix<double> Residual { get; } = new(plan.Snapshots, plan.Length);

    /// <summary>The residual's energy.</summary>
    public double Misfit { get; set; }

    /// <summary>σ² of one real number, and at least that of rounding.</summary>
    public double Noise { get; set; }

    /// <summary>The logarithm of the misfit, plus the amplitudes' penalty.</summary>
    public double Objective { get; set; }

    /// <summary>The objective with no credit for fitting rounding, plus the gain that the tones must bring. The least wins.</summary>
    public double Cost { get; set; }

    /// <summary>The ridge that suits the misfit.</summary>
    public double Ridge { get; set; }

    /// <summary>Dr, where the rows of D are the slopes of <see cref="Waves.Slopes"/>, and r is the residual.</summary>
    public Span<double> Gradient => _gradient.AsSpan(0, Count);

    /// <summary>The lower triangle of DDᵀ, less what the amplitudes can make up for. Over σ², it is the frequencies' information.</summary>
    public Matrix<double> Curvature => _curvature.Block(0, Count, 0, Count);

    /// <summary>A difference of costs, as the logarithm of a likelihood ratio.</summary>
    public double ToNats(double difference) => difference * plan.Significance.Freedom(Count) / 2;

    public Complex Amplitude(int snapshot, int tone) => new(_amplitudes[snapshot, 2 * tone], _amplitudes[snapshot, (2 * tone) + 1]);

    /// <summary>Takes the frequencies of a fit, which may be this one, and one more.</summary>
    public void Append(ToneFit fit, double frequency)
    {
        fit.Frequencies.CopyTo(_frequencies);
        Count = fit.Count + 1;
        Frequencies[^1] = frequency;
    }

    /// <summary>Takes the frequencies of another fit, with one changed.</summary>
    public void Replace(ToneFit fit, int tone, double frequency)
    {
        fit.Frequencies.CopyTo(_frequencies);
        Count = fit.Count;
        Frequencies[tone] = frequency;
    }

    /// <summary>Takes the frequencies of another fit, but for one.</summary>
    public void Remove(ToneFit fit, int tone)
    {
        Replace(fit, tone, fit.Frequencies[^1]);
        Count--;
    }

    /// <summary>The sum of a tone's squared amplitudes.</summary>
    public double Power(int tone)
    {
        double power = 0;
        for (int snapshot = 0; snapshot < _amplitudes.Rows; snapshot++)
        {
            power += Vectors<double>.Energy(_amplitudes[snapshot].Slice(2 * tone, 2));
        }

        return power;
    }
}
