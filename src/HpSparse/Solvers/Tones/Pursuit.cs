using HpSparse.Kernels;

namespace HpSparse.Solvers.Tones;

/// <summary>
/// Searches for the fit of least <see cref="ToneFit.Cost"/> by Newtonised matching pursuit (Mamandipoor, Ramasamy and Madhow). A move
/// adds a tone, drops one or exchanges one for its alias, and then refines them all.
/// </summary>
internal sealed class Pursuit(TonePlan plan, VariableProjection projection, Refinement refinement)
{
    /// <summary>
    /// Among many tones of one size, the first few do not stand out. So a fit is grown further while it trails the best by less than
    /// these nats, and these for each tone beyond the best's. The highest peak of noise falls about five short of its threshold.
    /// </summary>
    private const double Lag = 3, LagPerTone = 4;

    /// <summary>The gains in nats that are not worth a step: while fits are compared, and for the answer.</summary>
    private const double Rough = 1, Fine = 0.01;

    /// <summary>In steps of the resolution: tones this close may be one, and peaks this close are.</summary>
    private const double TwinDistance = 0.1, LobeDistance = 0.5;

    /// <summary>A start of which more tones come or go may end in a worse fit than none, so the search is also made cold.</summary>
    private const int MostChanges = 2;

    /// <summary>Until a misfit shows the right ridge, this share of the diagonal keeps even a crowd of tones clear of rounding.</summary>
    private const double StartRidge = 1e-9;

    /// <summary>How many other peaks a tone is tried at, where the positions have aliases.</summary>
    private const int AliasesTried = 4;

    private readonly Periodogram _periodogram = new(plan.Gridding);
    private readonly double[] _scores = new double[plan.Room];
    private readonly double[] _saved = new double[plan.Room];
    private readonly int[] _order = new int[plan.Room];
    private readonly Aliasing[] _aliasing = new Aliasing[plan.Room];
    private ToneFit _best = new(plan);
    private ToneFit _trial = new(plan);
    private int _changes;

    public ToneFit Best => _best;

    /// <summary>For each tone of the best fit.</summary>
    public ReadOnlySpan<Aliasing> Aliasing => _aliasing.AsSpan(0, _best.Count);

    /// <summary>The gain of the best tone that was left out.</summary>
    public double NextGain { get; private set; }

    /// <summary>Whether more tones stood out than may be reported.</summary>
    public bool IsOverfull { get; private set; }

    public void Run(ReadOnlySpan<double> start)
    {
        Search(start);
        if (!start.IsEmpty && _changes > MostChanges)
        {
            (double cost, int count) = (_best.Cost, _best.Count);
            _best.Frequencies.CopyTo(_saved);
            Search([]);
            if (cost < _best.Cost)
            {
                Search(_saved.AsSpan(0, count));
            }
        }

        IsOverfull = _best.Count > plan.MaxTones;
        if (IsOverfull)
        {
            KeepStrongest();
        }

        refinement.Improve(ref _best, Fine);
    }

    /// <summary>The tones of the best fit, strongest first.</summary>
    public ReadOnlySpan<int> Rank()
    {
        for (int tone = 0; tone < _best.Count; tone++)
        {
            _scores[tone] = _best.Power(tone);
        }

        return Ranking<double>.Largest(_scores.AsSpan(0, _best.Count), _order);
    }

    private void Search(ReadOnlySpan<double> start)
    {
        _changes = 0;
        _best.Count = start.Length;
        start.CopyTo(_best.Frequencies);
        projection.Solve(_best, StartRidge * plan.Length);
        refinement.Improve(ref _best, Rough);
        do
        {
            ExchangeAliases();
            Grow();
        }
        while (Prune());
    }

    /// <summary>Adds the highest peak of the residual, again and again.</summary>
    private void Grow()
    {
        NextGain = 0;
        ToneFit latest = _best;
        while (latest.Count < plan.Room && IsPromising(latest) && refinement.TryIterate())
        {
            _periodogram.Take(latest.Residual);
            _trial.Append(latest, _periodogram.Peak.Frequency);
            if (TryTrial(latest.Ridge))
            {
                // A tone that is left at an alias would next be patched up with false ones.
                ExchangeAliases();
                (latest, NextGain) = (_best, 0);
            }
            else
            {
                NextGain = latest == _best ? _best.Cost - _trial.Cost + plan.Significance.Threshold(_trial.Count) : NextGain;
                latest = _trial;
            }
        }

        bool IsPromising(ToneFit fit) => fit.ToNats(fit.Cost - _best.Cost) < Lag + (LagPerTone * (fit.Count - _best.Count));
    }

    /// <summary>Drops the tones that the others can do without, and tells whether there were any.</summary>
    private bool Prune()
    {
        int count = _best.Count;
        while (_best.Count > 0 && TryDropOne())
        {
            // Each drop changes what the others are worth.
        }

        return _best.Count < count;
    }

    /// <summary>A tone is tried if its frequency is as uncertain as a marginal tone's, or if another lies almost on top of it.</summary>
    private bool TryDropOne()
    {
        double marginalEnergy = 2 * _best.Noise * _best.ToNats(Math.Exp(plan.Significance.Threshold(_best.Count)) - 1);
        refinement.Information(_best).Variances().CopyTo(_scores);
        foreach (int tone in Ranking<double>.Largest(_scores.AsSpan(0, _best.Count), _order))
        {
            bool isMarginal = _scores[tone] * plan.Sampling.Sharpness * marginalEnergy > 1;
            if ((isMarginal || HasTwin(tone)) && refinement.TryIterate())
            {
                _trial.Remove(_best, tone);
                if (TryTrial(_best.Ridge))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool HasTwin(int tone)
    {
        bool hasTwin = false;
        for (int other = 0; other < tone; other++)
        {
            hasTwin |= plan.Band.Distance(_best.Frequencies[other], _best.Frequencies[tone]) * plan.Sampling.Span < TwinDistance;
        }

        return hasTwin;
    }

    /// <summary>Goes round the tones until none is better at an alias.</summary>
    private void ExchangeAliases()
    {
        Array.Clear(_aliasing);
        for (int tone = 0, settled = 0; plan.HasAliases && settled < _best.Count; tone = (tone + 1) % _best.Count)
        {
            settled = refinement.TryIterate() && TryAliases(tone) ? 0 : settled + 1;
        }
    }

    /// <summary>Tries a tone at the next highest peaks that it would leave. If it stays, they are weighed by their likelihoods.</summary>
    private bool TryAliases(int tone)
    {
        double frequency = plan.Band.Fold(_best.Frequencies[tone]), odds = 0, squares = 0;
        _trial.Remove(_best, tone);
        projection.Solve(_trial, _best.Ridge);
        _periodogram.Take(_trial.Residual);
        _periodogram.ClearLobe(frequency);
        for (int tried = 0; tried < AliasesTried && _periodogram.Peak is (double alias, > 0) && refinement.TryIterate(); tried++)
        {
            _periodogram.ClearLobe(alias);
            _trial.Replace(_best, tone, alias);
            Fit(_best.Ridge);
            double distance = plan.Band.Distance(_trial.Frequencies[tone], frequency);
            if (distance * plan.Sampling.Span < LobeDistance)
            {
                continue;
            }

            if (Accept())
            {
                return true;
            }

            double ratio = Math.Exp(_best.ToNats(_best.Cost - _trial.Cost));
            odds += ratio;
            squares += ratio * distance * distance;
        }

        _aliasing[tone] = new Aliasing(odds / (1 + odds), squares / (1 + odds));
        return false;
    }

    private void KeepStrongest()
    {
        ReadOnlySpan<int> strongest = Rank();
        _trial.Count = Math.Min(strongest.Length, plan.MaxTones);
        for (int tone = 0; tone < _trial.Count; tone++)
        {
            _trial.Frequencies[tone] = _best.Frequencies[strongest[tone]];
        }

        projection.Solve(_trial, _best.Ridge);
        (_best, _trial) = (_trial, _best);
        ExchangeAliases();
    }

    private bool TryTrial(double ridge)
    {
        Fit(ridge);
        return Accept();
    }

    private void Fit(double ridge)
    {
        projection.Solve(_trial, ridge);
        refinement.Improve(ref _trial, Rough);
    }

    /// <summary>Makes the trial the best fit, if it is.</summary>
    private bool Accept()
    {
        bool isBetter = _trial.Cost < _best.Cost;
        (_best, _trial) = isBetter ? (_trial, _best) : (_best, _trial);
        _changes += isBetter ? 1 : 0;
        return isBetter;
    }
}
