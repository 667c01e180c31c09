using HpSparse.Formats;

namespace HpSparse.Cli.Reports;

/// <summary>What a solver of tones wrote, snapshot by snapshot.</summary>
internal sealed record FoundTones(ToneSolver<double> Solver, Tone[] Entries, SolveResult Result)
{
    public int Snapshots => Entries.Length / Solver.Capacity;

    public int Count => Result.SupportSize ?? 0;

    /// <summary>A snapshot's tones, strongest first.</summary>
    public Tone[] Of(int snapshot) => [.. EntriesOf(snapshot)[..Count]];

    /// <summary>Null for a complex signal.</summary>
    public double? LevelOf(int snapshot) => Result.Intercept is null ? null : EntriesOf(snapshot)[^1].Amplitude.Real;

    /// <summary>A tone's amplitude, as the root mean square over the snapshots.</summary>
    public double Size(int tone) =>
        Enumerable.Range(0, Snapshots).Select(snapshot => EntriesOf(snapshot)[tone].Amplitude.Magnitude / Math.Sqrt(Snapshots))
            .Aggregate(double.Hypot);

    /// <summary>The fitted signals, one in each row.</summary>
    public DenseArray Evaluate(double[] positions, int parts)
    {
        var signals = DenseArray.Allocate(Snapshots, positions.Length, parts);
        return InputException.About("The fitted signal", () =>
        {
            for (int snapshot = 0; snapshot < Snapshots; snapshot++)
            {
                Solver.Evaluate(EntriesOf(snapshot), positions, signals.Row(snapshot));
            }

            return signals;
        });
    }

    private ReadOnlySpan<Tone> EntriesOf(int snapshot) => Entries.AsSpan(snapshot * Solver.Capacity, Solver.Capacity);
}
