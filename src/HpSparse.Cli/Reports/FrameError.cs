using System.Numerics.Tensors;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>The estimated error of a blur's frame alone. The solver's includes the margin, where a bright spike could hide.</summary>
internal static class FrameError
{
    /// <summary>Whether deviations can tell the margin's share, which they do where they are those of the signal.</summary>
    public static bool AppliesTo(SolveModel model) => model is { Matrix.Instrument: Blur, Basis: null, Options: AutoOptions };

    /// <summary>Takes the margin out of each result, given the whole scene's estimates and deviations.</summary>
    public static void Narrow(SolveModel model, double[] s, double[] deviation, Span<SolveResult> results)
    {
        int together = model.JointSignals ?? 1, length = s.Length / results.Length * together;
        for (int first = 0; first < results.Length; first += together)
        {
            Range entries = (first / together * length)..((first / together * length) + length);
            double? error = Narrow(model, s[entries], deviation[entries], results[first].EstimatedError);
            foreach (ref SolveResult result in results.Slice(first, together))
            {
                result = result with { EstimatedError = error };
            }
        }
    }

    private static double? Narrow(SolveModel model, double[] s, double[] deviation, double? error)
    {
        double peak = Math.Abs(TensorPrimitives.MaxMagnitude<double>(s));
        double Energy(double[] values) => values.Sum(value => value / peak * (value / peak));
        double inside = Energy(model.Signals(deviation).Values), margin = Energy(deviation) - inside;

        // An error e stands for a variance of e²/(1 − e²) times the estimate's energy. What that has beyond the deviations stays.
        double variance = error is < 1 and double e ? Math.Max(inside, (e * e / (1 - (e * e)) * Energy(s)) - margin) : double.NaN;
        double narrowed = Math.Sqrt(variance / (variance + Energy(model.Signals(s).Values)));
        return double.IsNaN(narrowed) ? error : narrowed;
    }
}
