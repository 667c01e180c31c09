namespace HpSparse.Experiments.Tests;

/// <summary>The signal model and the bookkeeping that every figure rests on.</summary>
public class TrialTests
{
    [Fact]
    public void A_problem_has_the_sparsity_length_and_SNR_of_its_setting()
    {
        var draw = new Draw(new Setting(Sparsity: 37, Snr: 14));
        double[] noise = draw.Residual(draw.Problem.Signal);
        Assert.Equal(37, draw.Problem.Signal.Count(value => value != 0));
        Assert.InRange(Draw.Norm(draw.Problem.Signal), 1 - 1e-14, 1 + 1e-14);
        Assert.InRange(20 * Math.Log10(Draw.Distance(draw.Y, noise) / Draw.Norm(noise)), 14 - 1e-10, 14 + 1e-10);
    }

    [Fact]
    public void Least_squares_on_the_true_support_has_its_theoretical_MSD()
    {
        (int rows, int sparsity, double sigma, _) = Setting.Noisy;
        double expected = sigma * sigma * rows * sparsity / (rows - sparsity - 1);
        Assert.InRange(Trials.Run(Setting.Noisy, [Methods.Oracle], trials: 200)[0].Msd / expected, 0.94, 1.06);
    }

    [Fact]
    public void Every_trial_is_new_and_threads_change_nothing()
    {
        Method[] methods = [Methods.Oracle, Methods.Default];
        double[] Deviations(bool timed) =>
            [.. Trials.Run(Setting.Noisy, methods, trials: 13, timed).SelectMany(
                score => score.Outcomes, (_, outcome) => outcome.Deviation)];

        double[] alone = Deviations(timed: true);
        Assert.Equal(alone, Deviations(timed: false));
        Assert.Equal(13, alone[..13].Distinct().Count());
    }

    [Fact]
    public void An_estimate_that_is_not_finite_ends_the_run()
    {
        var broken = new Method("Broken", _ => (_, estimate) =>
        {
            estimate[0] = double.NaN;
            return 1;
        });
        Assert.Contains("Broken", Assert.Throws<AggregateException>(() => Trials.Run(Setting.Noisy, [broken], trials: 1)).Message);
    }

    [Fact]
    public void A_score_sums_up_its_outcomes()
    {
        double[] deviations = [6, 1, 2, 3];
        var score = new Score(Methods.Oracle, Array.ConvertAll(deviations, deviation => default(Outcome) with { Deviation = deviation }));
        Assert.Equal(3, score.Msd);
        Assert.InRange(score.MsdError, 1.0801, 1.0802);
        Assert.Equal(2.5, score.Median(outcome => outcome.Deviation));
        Assert.Equal(0.75, score.ShareWithin(3));
    }

    [Fact]
    public void The_halfway_point_is_interpolated_and_may_not_exist()
    {
        Assert.Equal(195, Sweep.Halfway([(220, 1), (200, 0.625), (180, 0.125)]));
        Assert.Null(Sweep.Halfway([(10, 1), (20, 0.75)]));
        Assert.Null(Sweep.Halfway([(10, 0), (20, 0)]));
    }

    [Fact]
    public void A_sweep_drops_a_method_only_after_it_has_failed()
    {
        Method omp = Methods.Rivals.Single(method => method.Name == "OMP");
        var report = new Report(Folder: "", Quick: false, TrialCount: null, TextWriter.Null);
        var sweep = Sweep.Run(
            report, "K", [10, 150, 160], sparsity => new Setting(Sparsity: sparsity), [omp, Methods.Oracle], trials: 2, dropHopeless: true);
        Assert.Equal([(10, 1), (150, 0)], sweep.Curve(omp, score => score.ShareWithin(Score.Recovered)));
        Assert.Equal([(10, 1), (150, 1), (160, 1)], sweep.Curve(Methods.Oracle, score => score.ShareWithin(Score.Recovered)));
    }
}
