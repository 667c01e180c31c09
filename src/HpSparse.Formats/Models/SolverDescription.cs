namespace HpSparse.Formats.Models;

internal enum Method
{
    Auto,
    Zap,
    Lms,
    Nlms,
    Efwlms,
    Omp,
}

/// <summary>The choice of a solver, and its tuning. What is null keeps the method's own default.</summary>
internal sealed record SolverDescription
{
    public Method Method { get; init; }

    public int? MaxIterations { get; init; }

    public double? Tolerance { get; init; }

    public int? Sparsity { get; init; }

    public double? Noise { get; init; }

    public bool Intercept { get; init; }

    public bool Paper { get; init; }

    public bool Refit { get; init; }

    public Attractor? Attractor { get; init; }

    public double? Alpha { get; init; }

    public double? Kappa { get; init; }

    public double? Mu { get; init; }

    public double? Beta { get; init; }

    public int? Window { get; init; }

    public double? Forgetting { get; init; }

    /// <param name="prior">What is known of the signal, for the method that can use it.</param>
    public SolverOptions ToOptions(SignalPrior? prior)
    {
        SolverOptions options = Method switch
        {
            Method.Zap => Attraction(Paper ? ZapOptions.Paper : new()),
            Method.Lms => Rows(Paper ? LmsOptions.Paper : new()),
            Method.Nlms => Normalized(Paper ? NlmsOptions.Paper : new()),
            Method.Efwlms => Windowed(Paper ? EfwLmsOptions.Paper : new()),
            Method.Omp => new OmpOptions { Sparsity = Sparsity, Noise = Noise, Intercept = Intercept },
            _ => new AutoOptions { Sparsity = Sparsity, Noise = Noise, Intercept = Intercept, Tolerance = Tolerance, Prior = prior },
        };
        return options with { MaxIterations = MaxIterations ?? options.MaxIterations, Concurrency = 1 };
    }

    private AttractionOptions Attraction(AttractionOptions start) => start with
    {
        Attractor = Attractor ?? start.Attractor,
        Alpha = Alpha ?? start.Alpha,
        Kappa = Kappa ?? start.Kappa,
        Tolerance = Tolerance ?? start.Tolerance,
        Refit = Refit,
    };

    private AttractionOptions Rows(LmsFamilyOptions start) => Attraction(start with { Mu = Mu ?? start.Mu });

    private AttractionOptions Normalized(NlmsOptions start) => Rows(start with { Beta = Beta ?? start.Beta });

    private AttractionOptions Windowed(EfwLmsOptions start) =>
        Rows(start with { Window = Window ?? start.Window, Forgetting = Forgetting ?? start.Forgetting });
}
