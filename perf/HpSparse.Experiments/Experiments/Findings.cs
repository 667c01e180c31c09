namespace HpSparse.Experiments;

/// <summary>Further runs in the setting of Experiment 1, which explain where its results part from the paper's.</summary>
internal static class Findings
{
    /// <summary>The paper's methods with a smaller κ and without their stop rule, and the lasso at other values of λ.</summary>
    public static void Parameters(Report report, int trials)
    {
        Method[] variants =
        [
            .. Variants("l0-LMS", LmsOptions.Paper, smallerKappas: [5e-7, 2e-7]),
            .. Variants("l0-EFWLMS", EfwLmsOptions.Paper, smallerKappas: [5e-7, 2e-7]),
            .. Variants("l0-ZAP", ZapOptions.Paper, smallerKappas: [1e-4]),
            Lasso("0.5 sigma", (_, problem) => 0.5 * problem.Noise),
            Lasso("1 sigma", (_, problem) => problem.Noise),
            Lasso("2 sigma", (_, problem) => 2 * problem.Noise),
            Lasso("4 sigma", (_, problem) => 4 * problem.Noise),
            Lasso("4 sigma then least squares", (_, problem) => 4 * problem.Noise, refit: true),
            Lasso("0.1 max|A'y|", (columns, problem) => 0.1 * LargestCorrelation(columns, problem)),
        ];
        report.Table(
            "experiment1-parameters",
            "variant,msd,median_deviation,fewest_iterations,median_iterations,most_iterations,trials_with_the_most",
            Trials.Run(Setting.Noisy, variants, trials).Select(Row));
    }

    /// <summary>How much of the noise ZAP's projection passes on, and how fast its recursion magnifies a rounding error.</summary>
    public static void Checks(Report report, int trials)
    {
        DenseMatrix<double> a = Setting.Noisy.DrawMatrix(0);
        Problem[] problems = [.. Enumerable.Range(0, trials).Select(trial => Setting.Noisy.DrawProblem(a, trial))];
        int[] lengths = [100, 300, 1000];
        report.Table(
            "experiment1-checks",
            "quantity,value",
            [
                ["energy of pinv(A) v over that of v", NoiseGain(a, problems)],
                .. lengths.Select(object?[] (steps) => [$"median drift of printed l0-ZAP after {steps} steps", Drift(a, problems, steps)]),
            ]);
    }

    private static IEnumerable<Method> Variants(string name, AttractionOptions printed, double[] smallerKappas)
    {
        foreach (AttractionOptions options in smallerKappas.Select(kappa => printed with { Kappa = kappa }).Prepend(printed))
        {
            yield return Method.Of($"{name} kappa {options.Kappa:0e0}", options);
            yield return Method.Of($"{name} kappa {options.Kappa:0e0} no stop rule", options with { Tolerance = 0 });
        }
    }

    private static Method Lasso(string name, Func<Columns, Problem, double> lambda, bool refit = false) =>
        Method.Of($"SpaRSA lambda {name}", a => (Solver: new Sparsa(a), Columns: new Columns(a)), (tools, problem, s) =>
        {
            int iterations = tools.Solver.Solve(problem.Measurements, lambda(tools.Columns, problem), Methods.LassoTolerance, s);
            if (refit)
            {
                tools.Columns.Fit(Columns.Support(s), problem.Measurements).CopyTo(s, 0);
            }

            return iterations;
        });

    private static double LargestCorrelation(Columns columns, Problem problem)
    {
        var correlations = new double[columns.Count];
        columns.Correlate(problem.Measurements, correlations);
        return Vectors.MaxAbs(correlations);
    }

    private static object?[] Row(Score score)
    {
        int most = score.Outcomes.Max(outcome => outcome.Iterations);
        return
        [
            score.Method.Name,
            score.Msd,
            score.Median(outcome => outcome.Deviation),
            score.Outcomes.Min(outcome => outcome.Iterations),
            (int)score.Median(outcome => outcome.Iterations),
            most,
            score.Outcomes.Count(outcome => outcome.Iterations == most),
        ];
    }

    /// <summary>‖A⁺v‖²/‖v‖². ZAP's starting point is A⁺ times what it is given.</summary>
    private static double NoiseGain(DenseMatrix<double> a, Problem[] problems)
    {
        var pseudoInverse = new ZapSolver<double>(a, ZapOptions.Paper with { MaxIterations = 0 });
        double[] noise = new double[a.Rows], image = new double[a.Columns];
        return problems.Average(problem =>
        {
            a.Apply(problem.Signal, noise);
            Vectors.Axpby(1, problem.Measurements, -1, noise);
            pseudoInverse.Solve(noise, image);
            return Vectors.Energy(image) / Vectors.Energy(noise);
        });
    }

    /// <summary>How far apart two runs end, if their measurements differ by one part in 10¹⁵.</summary>
    private static double Drift(DenseMatrix<double> a, Problem[] problems, int steps)
    {
        var solver = new ZapSolver<double>(a, ZapOptions.Paper with { MaxIterations = steps, Tolerance = 0 });
        double[] first = new double[a.Columns], second = new double[a.Columns];
        return Score.Median(problems.Take(Trials.PerMatrix).Select(problem =>
        {
            solver.Solve(problem.Measurements, first);
            solver.Solve(Array.ConvertAll(problem.Measurements, value => value * (1 + 1e-15)), second);
            return TensorPrimitives.Distance<double>(first, second);
        }));
    }
}
