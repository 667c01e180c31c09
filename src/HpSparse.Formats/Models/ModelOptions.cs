using static HpSparse.Formats.Models.ValueSyntax;

namespace HpSparse.Formats.Models;

/// <summary>Every option of a model. None names a file, so a new row here reaches the command and the server alike.</summary>
internal static class ModelOptions
{
    private static readonly Method[] RowMethods = [Method.Lms, Method.Nlms, Method.Efwlms];
    private static readonly Method[] PaperMethods = [Method.Zap, .. RowMethods];
    private static readonly Method[] SupportMethods = [Method.Auto, Method.Omp];

    public static ModelOption[] All { get; } =
    [
        Value("--basis", "The basis in which the signal is sparse, or none if it is sparse itself; auto for any picture or recording.",
            Choice<BasisKind>(), (model, basis) => model with { Basis = basis }),
        Switch("--coefficients", "Write the coefficients in that basis, not the signal.",
            model => model with { GivesCoefficients = true }),
        Switch("--real", "The signal is real, though the data is complex.",
            model => model with { IsReal = true }),
        Value("--shape", "The signal is one image of this size.",
            Shape, (model, shape) => model with { Shape = shape }),
        Value("--precision", "The solver's arithmetic. [default: double]",
            Choice<Precision>(), (model, precision) => model with { Precision = precision }),
        Value("--time-limit", "Stop iterating after this long, for all problems together.",
            NotNegative("SECONDS"), (model, seconds) => model with { TimeLimit = LimitOf(seconds) }),
        Tuning("--method", "The solver. [default: auto]",
            Choice<Method>(), (solver, method) => solver with { Method = method }),
        Tuning("--max-iterations", "Stop after this many iterations; for the LMS family, rows.",
            Whole("N", least: 0), (solver, most) => solver with { MaxIterations = most }),
        Tuning("--tolerance", "Stop when the estimate moves by less than this, in its own units.",
            NotNegative(), (solver, tolerance) => solver with { Tolerance = tolerance }, [Method.Auto, .. PaperMethods]),
        Tuning("--sparsity", "The number of non-zeros, if known.",
            Whole("K"), (solver, sparsity) => solver with { Sparsity = sparsity }, SupportMethods),
        Tuning("--noise", "The standard deviation of the noise in a measurement, if known.",
            NotNegative("SIGMA"), (solver, noise) => solver with { Noise = noise }, SupportMethods),
        Switch("--intercept", "Fit y = As + c, for one unknown constant c.",
            model => model with { Solver = model.Solver with { Intercept = true } }, SupportMethods),
        Switch("--nonnegative", "The signal is real, and no entry is below zero.",
            model => model with { IsNonNegative = true }, [Method.Auto]),
        Switch("--joint", "The columns of MEASUREMENTS share one support.",
            model => model with { IsJoint = true }, [Method.Auto]),
        Switch("--paper", "Start from the published parameters and stop rule.",
            model => model with { Solver = model.Solver with { Paper = true } }, PaperMethods),
        Switch("--refit", "Finish with least squares on the support found.",
            model => model with { Solver = model.Solver with { Refit = true } }, PaperMethods),
        Tuning("--attractor", "The function that draws small entries to zero.",
            Choice<Attractor>(), (solver, attractor) => solver with { Attractor = attractor }, PaperMethods),
        Tuning("--alpha", "Attract entries within 1/alpha of zero.",
            Positive(), (solver, alpha) => solver with { Alpha = alpha }, PaperMethods),
        Tuning("--kappa", "The strength of the attraction, held constant.",
            NotNegative(), (solver, kappa) => solver with { Kappa = kappa }, PaperMethods),
        Tuning("--mu", "The step size.",
            Positive(), (solver, mu) => solver with { Mu = mu }, RowMethods),
        Tuning("--beta", "Added to each row's squared length.",
            NotNegative(), (solver, beta) => solver with { Beta = beta }, [Method.Nlms]),
        Tuning("--window", "How many of the latest rows each step uses.",
            Whole("Q", most: 65_536), (solver, window) => solver with { Window = window }, [Method.Efwlms]),
        Tuning("--forgetting", "The weight of a row against the one after it.",
            Fraction, (solver, forgetting) => solver with { Forgetting = forgetting }, [Method.Efwlms]),
    ];

    /// <summary>The option of this name, in camel case or with dashes.</summary>
    public static ModelOption? Find(string name) => Array.Find(All, option => option.Flag == ModelOption.FlagOf(name));

    /// <summary>The library's refusal in the user's words. Each option that it can refuse has a flag of the same name.</summary>
    public static string Explain(ArgumentException refusal)
    {
        if (refusal.Data["Fault"] is not string fault)
        {
            return InputException.CauseOf(refusal);
        }

        string name = refusal.ParamName!.Split('.')[^1];
        string subject = Find(name)?.Flag ?? (name == "a" ? "the matrix" : name);
        string[] solvers = refusal.Data["Alternatives"] as string[] ?? [];
        Method[] methods = Array.FindAll(Enum.GetValues<Method>(), method => solvers.Contains($"{method}Solver"));
        return methods is [] ? $"{subject} {fault}" : $"{subject} {fault} Use --method {string.Join(" or ", methods.Select(NameOf))}.";
    }

    /// <summary>A limit beyond any run is no limit, and must not overflow.</summary>
    private static TimeSpan? LimitOf(double seconds) => seconds < int.MaxValue ? TimeSpan.FromSeconds(seconds) : null;

    private static ModelOption Switch(string flag, string help, Func<ModelDescription, ModelDescription> set, Method[]? methods = null) =>
        new(flag, Symbol: null, help, (model, _) => set(model), methods);

    private static ModelOption Value<TValue>(
        string flag, string help, ValueSyntax<TValue> syntax, Func<ModelDescription, TValue, ModelDescription> set)
        where TValue : struct =>
        new(flag, syntax.Symbol, help, (model, text) => set(model, syntax.Parse(flag, text)), Methods: null);

    private static ModelOption Tuning<TValue>(
        string flag,
        string help,
        ValueSyntax<TValue> syntax,
        Func<SolverDescription, TValue, SolverDescription> set,
        Method[]? methods = null)
        where TValue : struct =>
        new(flag, syntax.Symbol, help, (model, text) => model with { Solver = set(model.Solver, syntax.Parse(flag, text)) }, methods);
}
