namespace HpSparse.Experiments;

/// <summary>Experiment 4: MSD against the signal-to-noise ratio.</summary>
internal static class NoiseExperiment
{
    private const int FullTrials = 200;

    public static void Run(Report report)
    {
        int[] points = report.Points(4, 11, 18, 25, 32);
        var sweep = Sweep.Run(
            report,
            "SNR",
            points,
            snr => new Setting(Snr: snr),
            [.. Methods.All, Methods.Oracle],
            report.Trials(FullTrials),
            dropHopeless: false);
        sweep.Write(report, "experiment4", "snr_db");
        report.Figure("experiment4", panelHeight: 460, Plot("The rivals", Methods.Rivals), Plot("HpSparse", Methods.Library));

        Panel Plot(string title, IEnumerable<Method> methods)
        {
            var panel = new Panel(title, Panel.Linear("SNR (dB)", points[0], points[^1], step: 4), Panel.Logarithmic("MSD", 7e-5, 1.5));
            sweep.Draw(panel, [.. methods, Methods.Oracle], score => score.Msd);
            return panel;
        }
    }
}
