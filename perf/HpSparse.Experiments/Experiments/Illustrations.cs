using OxyPlot;

namespace HpSparse.Experiments;

/// <summary>The two figures of Experiment 1.</summary>
internal static class Illustrations
{
    private const int Passes = 500;

    /// <summary>Every estimate of the first trial's signal.</summary>
    public static void Reconstructions(Report report)
    {
        DenseMatrix<double> a = Setting.Noisy.DrawMatrix(0);
        Problem problem = Setting.Noisy.DrawProblem(a, 0);
        double reach = Math.Ceiling(4 * Vectors.MaxAbs(problem.Signal)) / 4;
        (double, double)[] truth = [.. Columns.Support(problem.Signal).Select(column => (column, problem.Signal[column]))];
        var panels = new List<Panel>();

        // Printed parameters on the left, and the same method's defaults on the right.
        foreach (Method method in Methods.Library.GroupBy(method => method.Name.Split(' ')[0]).SelectMany(versions => versions))
        {
            var estimate = new double[a.Columns];
            method.Prepare(a)(problem, estimate);
            string title = $"{method.Name}: squared error {problem.Deviation(estimate):0.0e0}";
            var panel = new Panel(title, Panel.Linear(null, 0, a.Columns, 200), Panel.Linear(null, -reach, reach, 0.25));
            panel.Curve(
                null,
                new Pen(Pen.For(method.Name).Colour, MarkerType.None),
                estimate.Select((value, column) => ((double)column, value)),
                thickness: 1);
            panel.Curve(null, new Pen(OxyColors.DimGray, MarkerType.Circle, LineStyle.None), truth);
            panels.Add(panel);
        }

        report.Figure("experiment1-reconstructions", panelHeight: 210, [.. panels]);
    }

    /// <summary>The MSD after each pass over A. As in the paper, the printed parameters run without their stop rule.</summary>
    public static void Convergence(Report report, int trials)
    {
        DenseMatrix<double> a = Setting.Noisy.DrawMatrix(0);
        Problem[] problems = [.. Enumerable.Range(0, trials).Select(trial => Setting.Noisy.DrawProblem(a, trial))];
        Panel printed = CreatePanel("Printed parameters"), defaults = CreatePanel("HpSparse's defaults");
        var curves = new List<(string Name, double[] Msd)>();
        foreach ((string name, AttractionOptions options) in Methods.Attracting)
        {
            bool isPrinted = options.Kappa is not null;
            SparseSolver<double> solver = Method.CreateSolver(a, isPrinted ? options with { Tolerance = 0 } : options);
            Add(isPrinted ? printed : defaults, name, Trace(solver, problems, iterationsPerPass: options is ZapOptions ? 1 : a.Rows));
        }

        Add(defaults, Methods.Default.Name, Trace(new AutoSolver<double>(a), problems, iterationsPerPass: 1));
        double floor = Trials.Run(Setting.Noisy, [Methods.Oracle], trials)[0].Msd;
        printed.Curve(Methods.Oracle.Name, Pen.Faint, [(1, floor), (Passes, floor)]);
        defaults.Curve(Methods.Oracle.Name, Pen.Faint, [(1, floor), (Passes, floor)]);
        report.Table(
            "experiment1-convergence",
            string.Join(',', ["pass", .. curves.Select(curve => curve.Name)]),
            Enumerable.Range(0, Passes).Select(object?[] (pass) => [pass + 1, .. curves.Select(curve => curve.Msd[pass])]));
        report.Figure("experiment1-convergence", panelHeight: 420, printed, defaults);

        void Add(Panel panel, string name, double[] msd)
        {
            curves.Add((name, msd));
            panel.Curve(name, Pen.For(name) with { Marker = MarkerType.None }, msd.Select((value, pass) => (pass + 1.0, value)));
        }
    }

    private static Panel CreatePanel(string title) =>
        new(title, Panel.Logarithmic("passes over A", 1, Passes), Panel.Logarithmic("MSD", 1e-4, 1.5));

    /// <summary>A solve that has ended counts with its final estimate from then on.</summary>
    private static double[] Trace(SparseSolver<double> solver, Problem[] problems, int iterationsPerPass)
    {
        double[] msd = new double[Passes], estimate = new double[solver.Columns], current = new double[solver.Columns];
        foreach (Problem problem in problems)
        {
            var deviations = new List<double>();
            solver.Solve(problem.Measurements, estimate, new() { Observer = Observe });
            deviations.AddRange(Enumerable.Repeat(problem.Deviation(estimate), Passes));
            Vectors.Axpy(1.0 / problems.Length, [.. deviations.Take(Passes)], msd);

            void Observe(IterationInfo<double> info)
            {
                if (info.Iteration % iterationsPerPass == 0)
                {
                    info.CopyEstimateTo(current);
                    deviations.Add(problem.Deviation(current));
                }
            }
        }

        return msd;
    }
}
