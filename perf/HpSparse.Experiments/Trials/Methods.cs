namespace HpSparse.Experiments;

/// <summary>The methods that the experiments compare, and what each is told.</summary>
internal static class Methods
{
    /// <summary>The share of λ by which a first-order method may miss the lasso's optimality conditions.</summary>
    public const double LassoTolerance = 0.01;

    /// <summary>The relative duality gap at which l1_ls stops.</summary>
    private const double GapTolerance = 1e-4;

    public static Method BasisPursuit { get; } =
        Method.Of("BP", a => new BasisPursuit(a), (solver, problem, s) => solver.Solve(problem.Measurements, s));

    public static IReadOnlyList<Method> Rivals { get; } =
    [
        BasisPursuit,
        Method.Of("OMP", a => new Omp(a), (solver, problem, s) => solver.Solve(problem.Measurements, problem.Noise, s)),
        Method.Of("IRLS", a => new Irls(a), (solver, problem, s) => solver.Solve(problem.Measurements, s)),
        Lasso("l1_ls", a => new L1Ls(a), GapTolerance),
        Lasso("SpaRSA", a => new Sparsa(a)),
        Lasso("GPSR-BB", a => new GpsrBb(a)),
        Lasso("FPC_AS", a => new FpcAs(a)),
    ];

    /// <summary>The paper's three methods with its parameters and with HpSparse's, then l0-NLMS.</summary>
    public static IReadOnlyList<(string Name, AttractionOptions Options)> Attracting { get; } =
    [
        ("l0-LMS printed", LmsOptions.Paper),
        ("l0-EFWLMS printed", EfwLmsOptions.Paper),
        ("l0-ZAP printed", ZapOptions.Paper),
        ("l0-LMS", new LmsOptions()),
        ("l0-EFWLMS", new EfwLmsOptions()),
        ("l0-ZAP", new ZapOptions()),
        ("l0-NLMS", new NlmsOptions()),
    ];

    public static Method Default { get; } = Method.Of("Default solver", a => new AutoSolver<double>(a, new() { Concurrency = 1 }));

    public static IReadOnlyList<Method> Library { get; } =
        [.. Attracting.Select(method => Method.Of(method.Name, method.Options)), Default];

    public static IReadOnlyList<Method> All { get; } = [.. Rivals, .. Library];

    /// <summary>Least squares on the signal's own support.</summary>
    public static Method Oracle { get; } = Method.Of("True support", a => new Columns(a), (columns, problem, s) =>
    {
        columns.Fit(Columns.Support(problem.Signal), problem.Measurements).CopyTo(s, 0);
        return 1;
    });

    /// <summary>A λ near the one with the least MSD, and without noise one small enough that the answer is close to BP's.</summary>
    private static double Lambda(Problem problem) => Math.Max(problem.Noise, 2e-4);

    private static Method Lasso(string name, Func<DenseMatrix<double>, ILasso> create, double tolerance = LassoTolerance) =>
        Method.Of(name, create, (solver, problem, s) => solver.Solve(problem.Measurements, Lambda(problem), tolerance, s));
}
