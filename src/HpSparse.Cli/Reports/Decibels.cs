namespace HpSparse.Cli.Reports;

/// <summary>Ratios of energy, in any units: nothing is squared before it is scaled.</summary>
internal static class Decibels
{
    /// <summary>The mean power of <paramref name="signal"/> less <paramref name="subtracted"/>, in dB; −∞ for silence.</summary>
    public static double Power(ReadOnlySpan<double> signal, ReadOnlySpan<double> subtracted = default)
    {
        double peak = 0;
        for (int index = 0; index < signal.Length; index++)
        {
            peak = Math.Max(peak, Math.Abs(Difference(signal, subtracted, index)));
        }

        if (peak == 0)
        {
            return double.NegativeInfinity;
        }

        double energy = 0;
        for (int index = 0; index < signal.Length; index++)
        {
            double scaled = Difference(signal, subtracted, index) / peak;
            energy += scaled * scaled;
        }

        return (20 * Math.Log10(peak)) + (10 * Math.Log10(energy / signal.Length));
    }

    public static double SignalToError(ReadOnlySpan<double> truth, ReadOnlySpan<double> estimate) => Power(truth) - Power(truth, estimate);

    /// <summary>‖part‖/‖whole‖, and 0 where the whole is silent.</summary>
    public static double Ratio(ReadOnlySpan<double> part, ReadOnlySpan<double> whole) =>
        whole.ContainsAnyExcept(0) ? Math.Pow(10, (Power(part) - Power(whole)) / 20) : 0;

    public static string Describe(double ratio) => ratio switch
    {
        double.PositiveInfinity => "infinite",
        double.NegativeInfinity or double.NaN => "undefined",
        _ => $"{ratio:F1} dB",
    };

    private static double Difference(ReadOnlySpan<double> signal, ReadOnlySpan<double> subtracted, int index) =>
        subtracted.IsEmpty ? signal[index] : signal[index] - subtracted[index];
}
