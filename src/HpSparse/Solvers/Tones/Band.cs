using System.Globalization;

namespace HpSparse.Solvers.Tones;

/// <summary>The frequencies that are searched, in the units of a <see cref="Sampling"/>.</summary>
internal sealed class Band
{
    /// <summary>A band that was computed from the positions may pass its limit by their rounding.</summary>
    private const double Slack = 0.01;

    private readonly bool _isReal;

    /// <summary>Frequencies this far apart have the same samples. It is infinite where those lie on no grid.</summary>
    private readonly double _period;

    public Band(Sampling sampling, ToneOptions options)
    {
        double nyquist = 0.5 / sampling.Spacing;
        _isReal = sampling.Parts == 1;
        _period = 1 / sampling.Grid;
        High = options.MaxFrequency is { } high ? sampling.ToInner(high) : nyquist;
        Low = options.MinFrequency is { } low ? sampling.ToInner(low) : _isReal ? 0 : -High;
        Extent = Width + (1 / sampling.Span);

        Guard.Range(!_isReal || Low >= 0, options.MinFrequency, "at least 0 for a real signal", nameof(options.MinFrequency));
        Require(Low < High, $"it must end above its start");
        Require(sampling.CanPlace(Math.Max(-Low, High)), $"it must be lower, or the positions nearer to 0, for a phase to be known");
        if (_isReal)
        {
            bool isFolded = Math.Floor((2 * Low / _period) + Slack) + 1 < (2 * High / _period) - Slack;
            Require(!isFolded, $"it must not cross a multiple of {sampling.ToOuter(nyquist):G6}, where these positions mirror a real tone");
        }
        else
        {
            bool isRepeated = Width > (1 + Slack) * _period;
            Require(!isRepeated, $"it must be at most {sampling.ToOuter(_period):G6} wide, as tones so far apart have the same samples");
        }

        void Require(bool holds, FormattableString wanted)
        {
            if (!holds)
            {
                string fault = $"leaves a band {Describe(sampling)}; {wanted.ToString(CultureInfo.InvariantCulture)}.";
                throw Guard.Refusal(options.MaxFrequency is null ? nameof(options.MinFrequency) : nameof(options.MaxFrequency), fault);
            }
        }
    }

    public double Low { get; }

    public double High { get; }

    public double Width => High - Low;

    /// <summary>The width with that of a main lobe, within which a tone may settle however narrow the band is.</summary>
    public double Extent { get; }

    public double Middle => Low + (Width / 2);

    public string Describe(Sampling sampling) =>
        string.Create(CultureInfo.InvariantCulture, $"from {sampling.ToOuter(Low):G6} to {sampling.ToOuter(High):G6}");

    /// <summary>Of all the frequencies that have the same samples as this one, the nearest to the band.</summary>
    public double Fold(double frequency) => NearestAlias(frequency, Middle);

    /// <summary>How far apart two frequencies are, as the samples see them.</summary>
    public double Distance(double first, double second) => Math.Abs(NearestAlias(first, second) - second);

    private double NearestAlias(double frequency, double target)
    {
        double direct = Shift(frequency, target), mirrored = Shift(-frequency, target);
        return _isReal && Math.Abs(mirrored - target) < Math.Abs(direct - target) ? mirrored : direct;
    }

    private double Shift(double frequency, double target)
    {
        double periods = Math.Round((frequency - target) / _period);
        return periods == 0 ? frequency : frequency - (periods * _period);
    }
}
