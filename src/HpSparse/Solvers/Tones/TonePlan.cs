using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>All that depends on the positions and the options alone. Threads share it.</summary>
internal sealed class TonePlan
{
    /// <summary>The search has room for a few more tones than are reported, since its first picks can be wrong.</summary>
    private const int SpareTones = 4;

    /// <summary>The tones may use up this share of the samples' real numbers. The rest shows the noise.</summary>
    private const double MostOfFreedom = 2.0 / 3;

    /// <summary>A sidelobe with this share of its tone's power can be taken for the tone.</summary>
    private const double AliasPower = 0.5;

    public TonePlan(ReadOnlySpan<double> positions, bool isComplex, ToneOptions options)
    {
        int parts = isComplex ? 2 : 1;
        Snapshots = options.Snapshots;
        Levels = isComplex ? 0 : 1;
        MaxTones = options.MaxTones;
        MaxIterations = options.MaxIterations ?? int.MaxValue;
        double freedom = (((double)parts * positions.Length) - Levels) * Snapshots, perTone = (2.0 * Snapshots) + 1;
        int fewest = (int)Math.Ceiling(((perTone / MostOfFreedom / Snapshots) + Levels) / parts);
        Guard.Range(positions.Length >= fewest, $"{positions.Length} long", $"at least {fewest} long to show a tone", nameof(positions));
        Guard.Range(
            Math.Max(parts * (positions.Length + 16.0), MaxTones + 1) * Snapshots <= int.MaxValue / 2,
            Snapshots, "few enough for the samples of all to fit in one array", nameof(options.Snapshots));

        Room = (int)Math.Clamp(MostOfFreedom * freedom / perTone, 1, MaxTones + SpareTones);
        Sampling = new Sampling(positions, parts);
        Band = new Band(Sampling, options);
        Significance = new Significance(freedom, Snapshots, Band.Extent * Math.Sqrt(Sampling.Sharpness), Room);
        var coarse = new Gridding(Sampling, Band, isFine: false);
        HasAliases = FindAliases(coarse);
        Gridding = HasAliases ? new Gridding(Sampling, Band, isFine: true) : coarse;
    }

    public Sampling Sampling { get; }

    public Band Band { get; }

    public Gridding Gridding { get; }

    public Significance Significance { get; }

    public int Snapshots { get; }

    /// <summary>1 if each snapshot has a constant beside its tones, as a real signal does, and otherwise 0.</summary>
    public int Levels { get; }

    public int MaxTones { get; }

    /// <summary>How many entries of the output each snapshot has.</summary>
    public int Capacity => MaxTones + Levels;

    public int MaxIterations { get; }

    /// <summary>The most tones that a fit can hold.</summary>
    public int Room { get; }

    /// <summary>Whether distant frequencies look much alike, as they do to samples that come in bursts or only by night.</summary>
    public bool HasAliases { get; }

    /// <summary>How many real numbers one snapshot's samples are.</summary>
    public int Length => Sampling.Samples.Length;

    /// <summary>How many real amplitudes a snapshot has: two for each tone, and then its level.</summary>
    public int Unknowns(int tones) => (2 * tones) + Levels;

    /// <summary>Looks at the sidelobes of a tone at each end of the band, which between them reach every offset and mirror image.</summary>
    private bool FindAliases(Gridding gridding)
    {
        using var unpinned = Unpinned.Begin();
        var periodogram = new Periodogram(gridding);
        var waves = new Matrix<double>(2, Length);
        return HasAlias(Band.Low) || HasAlias(Band.High);

        bool HasAlias(double frequency)
        {
            SinusoidKernel.Write(frequency, Sampling.Samples.Times, Sampling.Samples.Phases, waves[0], waves[1]);
            periodogram.Take(waves);
            double main = periodogram.Peak.Power;

            // On a grid, the two ends of a whole band are one frequency.
            periodogram.ClearLobe(Band.Low);
            periodogram.ClearLobe(Band.High);
            return periodogram.Peak.Power > AliasPower * main;
        }
    }
}
