namespace HpSparse.Experiments;

/// <summary>Writes an estimate of the problem's signal, and returns the iterations that it took.</summary>
internal delegate int Estimator(Problem problem, double[] estimate);

/// <summary>One line of a table, or one curve of a figure.</summary>
/// <param name="Name">What it is called there.</param>
/// <param name="Prepare">Does all that depends on the matrix alone. What it returns serves one thread.</param>
internal sealed record Method(string Name, Func<DenseMatrix<double>, Estimator> Prepare)
{
    /// <summary>One of the library's solvers, which sees nothing of a problem but its measurements.</summary>
    public static Method Of(string name, AttractionOptions options) => Of(name, a => CreateSolver(a, options));

    /// <inheritdoc cref="Of(string, AttractionOptions)"/>
    public static Method Of(string name, Func<DenseMatrix<double>, SparseSolver<double>> create) =>
        Of(name, create, (solver, problem, estimate) => solver.Solve(problem.Measurements, estimate).Iterations);

    public static Method Of<TSolver>(string name, Func<DenseMatrix<double>, TSolver> create, Func<TSolver, Problem, double[], int> solve) =>
        new(name, a =>
        {
            TSolver solver = create(a);
            return (problem, estimate) => solve(solver, problem, estimate);
        });

    public static SparseSolver<double> CreateSolver(
        DenseMatrix<double> a, AttractionOptions options) => (options with { Concurrency = 1 }) switch
        {
            LmsOptions lms => new LmsSolver<double>(a, lms),
            NlmsOptions nlms => new NlmsSolver<double>(a, nlms),
            EfwLmsOptions efwLms => new EfwLmsSolver<double>(a, efwLms),
            ZapOptions zap => new ZapSolver<double>(a, zap),
            _ => throw new ArgumentException($"No solver takes {options.GetType().Name}.", nameof(options)),
        };
}
