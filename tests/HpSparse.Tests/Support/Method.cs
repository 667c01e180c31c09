namespace HpSparse.Tests.Support;

public enum Method
{
    Auto,
    Zap,
    Lms,
    Nlms,
    EfwLms,
    Omp,
}

/// <summary>Every solver behind one name, so that a test can be run on them all.</summary>
public static class Methods
{
    public static TheoryData<Method> All => new(Enum.GetValues<Method>());

    /// <summary>Those with an attractor.</summary>
    public static TheoryData<Method> OfThePaper => new(Method.Zap, Method.Lms, Method.Nlms, Method.EfwLms);

    /// <summary>Those that take an operator of any size.</summary>
    public static TheoryData<Method> MatrixFree => new(Method.Auto, Method.Zap, Method.Omp);

    public static TheoryData<Method> WithIntercept => new(Method.Auto, Method.Omp);

    public static SolverOptions Defaults(this Method method) => method switch
    {
        Method.Auto => new AutoOptions(),
        Method.Zap => new ZapOptions(),
        Method.Lms => new LmsOptions(),
        Method.Nlms => new NlmsOptions(),
        Method.EfwLms => new EfwLmsOptions(),
        _ => new OmpOptions(),
    };

    /// <summary>The defaults, with a refit where that is optional: the options under which a solve can be exact.</summary>
    public static SolverOptions Refitting(this Method method) =>
        method.Defaults() is AttractionOptions options ? options with { Refit = true } : method.Defaults();

    public static SparseSolver<T> For<T>(this SolverOptions options, SensingOperator<T> a)
        where T : unmanaged, IFloatingPointIeee754<T> => options switch
        {
            AutoOptions auto => new AutoSolver<T>(a, auto),
            ZapOptions zap => new ZapSolver<T>(a, zap),
            LmsOptions lms => new LmsSolver<T>(a, lms),
            NlmsOptions nlms => new NlmsSolver<T>(a, nlms),
            EfwLmsOptions efwLms => new EfwLmsSolver<T>(a, efwLms),
            _ => new OmpSolver<T>(a, (OmpOptions)options),
        };
}
