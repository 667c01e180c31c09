using System.Diagnostics;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report;

/// <summary>Times workloads in turns, so that a machine whose speed drifts treats them alike. A null entrant is an absent peer.</summary>
internal sealed class Race
{
    private const int FewestRounds = 3;
    private const int MostRounds = 21;
    private const double BudgetSeconds = 1.5;
    private const double TurnSeconds = 0.015;

    /// <summary>Long enough for tiered compilation to finish.</summary>
    private const double WarmUpSeconds = 0.35;

    private readonly string _work;
    private readonly Dictionary<Workload, List<double>> _times;

    public Race(string work, params Workload?[] entrants)
    {
        _work = work;
        Workload[] order = [.. entrants.OfType<Workload>()];
        _times = order.ToDictionary(entrant => entrant, _ => new List<double>());
        foreach (Workload entrant in order)
        {
            // A run that outlasts the warm-up several times over is warm for most of its length, and too dear to throw away.
            double seconds = Turn(entrant, WarmUpSeconds);
            if (seconds * entrant.Units > 3 * WarmUpSeconds)
            {
                _times[entrant].Add(seconds);
            }
        }

        long start = Stopwatch.GetTimestamp();
        bool HasTime() => Stopwatch.GetElapsedTime(start).TotalSeconds < BudgetSeconds;
        for (int round = 0; round < FewestRounds || (round < MostRounds && HasTime()); round++)
        {
            foreach (Workload entrant in order.Where(entrant => _times[entrant].Count == round))
            {
                _times[entrant].Add(Turn(entrant, TurnSeconds));
            }

            Array.Reverse(order);
        }
    }

    /// <summary>The time of one unit of work, in each round.</summary>
    public IReadOnlyList<double> Times(Workload entrant) => _times[entrant];

    /// <summary>The median time of one unit of work.</summary>
    public double Seconds(Workload entrant) => Statistics.Median(_times[entrant]);

    /// <summary>Takes the time of its overhead out of an entrant's.</summary>
    public void Discount(Workload? entrant, Workload? overhead)
    {
        if (entrant is not null && overhead is not null)
        {
            _times[entrant] = _times[entrant].ConvertAll(seconds => seconds - Seconds(overhead));
        }
    }

    public Workload? Fastest(params Workload?[] entrants) => entrants.OfType<Workload>().MinBy(Seconds);

    /// <summary>The peer's time divided by ours.</summary>
    public Finding SpeedUp(string peerName, Workload ours, Workload? peer, Target? target = null) =>
        Compare($"Speed-up over {peerName}", ours, peer, target, ratio => 1 / ratio) with { IsSpeedUp = true };

    /// <summary>The same from each side's best round, where a turn is so short that one interruption shows in it.</summary>
    public Finding BestSpeedUp(string peerName, Workload ours, Workload? peer, Target target)
    {
        Finding finding = SpeedUp(peerName, ours, peer, target) with { Measure = $"Speed-up over {peerName}, best rounds" };
        if (peer is null)
        {
            return finding;
        }

        (double own, double theirs) = (_times[ours].Min(), _times[peer].Min());
        return finding with { Value = theirs / own, Text = Figures.Ratio(theirs / own, own, theirs) };
    }

    /// <summary>Our time divided by the yardstick's, and by <paramref name="scale"/>.</summary>
    public Finding Cost(string measure, Workload ours, Workload? yardstick, Target? target = null, double scale = 1) =>
        Compare(measure, ours, yardstick, target, ratio => ratio / scale);

    /// <summary>The seconds for one unit, over as many whole runs as fill the given time.</summary>
    private static double Turn(Workload entrant, double seconds)
    {
        long start = Stopwatch.GetTimestamp(), runs = 0;
        double elapsed;
        do
        {
            entrant.Run();
            runs++;
            elapsed = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
        while (elapsed < seconds);
        return elapsed / (runs * entrant.Units);
    }

    private Finding Compare(string measure, Workload ours, Workload? other, Target? target, Func<double, double> figure)
    {
        if (other is null)
        {
            return new Finding(_work, measure, null, $"peer absent ({Figures.Time(Seconds(ours))})", target);
        }

        double value = figure(Statistics.PairedRatio(_times[ours], _times[other]));
        return new Finding(_work, measure, value, Figures.Ratio(value, Seconds(ours), Seconds(other)), target);
    }
}
