using System.CommandLine;
using System.Text.Json;
using HpSparse.Formats;

namespace HpSparse.Cli.Commands;

internal enum Method
{
    Auto,
    Zap,
    Lms,
    Nlms,
    Efwlms,
    Omp,
}

/// <summary>The options that choose and tune a solver, and the methods that each applies to.</summary>
internal sealed class SolverFlags
{
    private static readonly Method[] RowMethods = [Method.Lms, Method.Nlms, Method.Efwlms];
    private static readonly Method[] PaperMethods = [Method.Zap, .. RowMethods];
    private static readonly Method[] SupportMethods = [Method.Auto, Method.Omp];

    private readonly Option<Method?> _method = Flags.Choice<Method>("--method", "The solver. [default: auto]");
    private readonly Option<int?> _maxIterations =
        Flags.Whole("--max-iterations", "Stop after this many iterations; for the LMS family, rows.", "N", least: 0);
    private readonly Option<double?> _tolerance =
        Flags.NotNegative("--tolerance", "Stop when the estimate moves by less than this, in its own units.");
    private readonly Option<int?> _sparsity = Flags.Whole("--sparsity", "The number of non-zeros, if known.", "K");
    private readonly Option<double?> _noise =
        Flags.NotNegative("--noise", "The standard deviation of the noise in a measurement, if known.", "SIGMA");
    private readonly Option<bool> _intercept = new("--intercept") { Description = "Fit y = As + c, for one unknown constant c." };
    private readonly Option<bool> _nonNegative = new("--nonnegative") { Description = "The signal is real, and no entry is below zero." };
    private readonly Option<bool> _joint = new("--joint") { Description = "The columns of MEASUREMENTS share one support." };
    private readonly Option<bool> _paper = new("--paper") { Description = "Start from the published parameters and stop rule." };
    private readonly Option<bool> _refit = new("--refit") { Description = "Finish with least squares on the support found." };
    private readonly Option<Attractor?> _attractor =
        Flags.Choice<Attractor>("--attractor", "The function that draws small entries to zero.");
    private readonly Option<double?> _alpha = Flags.Positive("--alpha", "Attract entries within 1/alpha of zero.");
    private readonly Option<double?> _kappa = Flags.NotNegative("--kappa", "The strength of the attraction, held constant.");
    private readonly Option<double?> _mu = Flags.Positive("--mu", "The step size.");
    private readonly Option<double?> _beta = Flags.NotNegative("--beta", "Added to each row's squared length.");
    private readonly Option<int?> _window = Flags.Whole("--window", "How many of the latest rows each step uses.", "Q", most: 65_536);
    private readonly Option<double?> _forgetting = Flags.Fraction("--forgetting", "The weight of a row against the one after it.");
    private readonly (Option Flag, Method[] Methods)[] _scopes;

    public SolverFlags()
    {
        _scopes =
        [
            (_tolerance, [Method.Auto, .. PaperMethods]),
            (_sparsity, SupportMethods),
            (_noise, SupportMethods),
            (_intercept, SupportMethods),
            (_nonNegative, [Method.Auto]),
            (_joint, [Method.Auto]),
            (_paper, PaperMethods),
            (_refit, PaperMethods),
            (_attractor, PaperMethods),
            (_alpha, PaperMethods),
            (_kappa, PaperMethods),
            (_mu, RowMethods),
            (_beta, [Method.Nlms]),
            (_window, [Method.Efwlms]),
            (_forgetting, [Method.Efwlms]),
        ];
        foreach ((Option flag, Method[] methods) in _scopes)
        {
            flag.Description += $" [{List(methods)}]";
        }
    }

    public Option[] All => [_method, _maxIterations, .. _scopes.Select(scope => scope.Flag)];

    /// <summary>The library's refusal in the command's words. Each option that it can refuse has a flag of the same name.</summary>
    public static string Explain(ArgumentException refusal)
    {
        if (refusal.Data["Fault"] is not string fault)
        {
            return InputException.CauseOf(refusal);
        }

        string option = refusal.ParamName!.Split('.')[^1];
        string flag = $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(option)}";
        string subject = Array.Exists(new SolverFlags().All, known => known.Name == flag) ? flag : option == "a" ? "the matrix" : option;
        string[] solvers = refusal.Data["Alternatives"] as string[] ?? [];
        Method[] methods = Array.FindAll(Enum.GetValues<Method>(), method => solvers.Contains($"{method}Solver"));
        return methods is []
            ? $"{subject} {fault}"
            : $"{subject} {fault} Use --method {string.Join(" or ", methods.Select(Flags.NameOf))}.";
    }

    public Method MethodOf(ParseResult parsed) => parsed.GetValue(_method) ?? Method.Auto;

    public bool IsNonNegative(ParseResult parsed) => parsed.GetValue(_nonNegative);

    /// <summary>A flag that was given and means nothing for a signal that is not sparse, if there is one.</summary>
    public string? ThatNeedsSparsity(ParseResult parsed) => MethodOf(parsed) is var method and not Method.Auto
        ? $"--method {Flags.NameOf(method)}"
        : Array.Find<Option>([_sparsity, _joint], flag => parsed.IsGiven(flag))?.Name;

    public bool IsJoint(ParseResult parsed) => parsed.GetValue(_joint);

    /// <summary>The chosen method's options. A flag that it would ignore is an error, since the user expects an effect.</summary>
    public SolverOptions Read(ParseResult parsed)
    {
        Method method = MethodOf(parsed);
        foreach ((Option flag, Method[] methods) in _scopes)
        {
            if (parsed.IsGiven(flag) && !methods.Contains(method))
            {
                throw new InputException($"{flag.Name} does not apply to --method {Flags.NameOf(method)}, only to {List(methods)}.");
            }
        }

        bool paper = parsed.GetValue(_paper), intercept = parsed.GetValue(_intercept);
        int? sparsity = parsed.GetValue(_sparsity);
        double? noise = parsed.GetValue(_noise);
        SolverOptions options = method switch
        {
            Method.Zap => Attraction(paper ? ZapOptions.Paper : new(), parsed),
            Method.Lms => Rows(paper ? LmsOptions.Paper : new(), parsed),
            Method.Nlms => Normalized(paper ? NlmsOptions.Paper : new(), parsed),
            Method.Efwlms => Windowed(paper ? EfwLmsOptions.Paper : new(), parsed),
            Method.Omp => new OmpOptions { Sparsity = sparsity, Noise = noise, Intercept = intercept },
            _ => new AutoOptions
            {
                Sparsity = sparsity,
                Noise = noise,
                Intercept = intercept,
                Tolerance = parsed.GetValue(_tolerance),
                Prior = IsNonNegative(parsed) ? new SignalPrior { NonNegative = true } : null,
            },
        };
        return options with { MaxIterations = parsed.GetValue(_maxIterations) ?? options.MaxIterations, Concurrency = 1 };
    }

    private static string List(Method[] methods) => string.Join(", ", methods.Select(Flags.NameOf));

    private AttractionOptions Attraction(AttractionOptions start, ParseResult parsed) => start with
    {
        Attractor = parsed.GetValue(_attractor) ?? start.Attractor,
        Alpha = parsed.GetValue(_alpha) ?? start.Alpha,
        Kappa = parsed.GetValue(_kappa) ?? start.Kappa,
        Tolerance = parsed.GetValue(_tolerance) ?? start.Tolerance,
        Refit = parsed.GetValue(_refit),
    };

    private AttractionOptions Rows(LmsFamilyOptions start, ParseResult parsed) =>
        Attraction(start with { Mu = parsed.GetValue(_mu) ?? start.Mu }, parsed);

    private AttractionOptions Normalized(NlmsOptions start, ParseResult parsed) =>
        Rows(start with { Beta = parsed.GetValue(_beta) ?? start.Beta }, parsed);

    private AttractionOptions Windowed(EfwLmsOptions start, ParseResult parsed) =>
        Rows(start with
        {
            Window = parsed.GetValue(_window) ?? start.Window,
            Forgetting = parsed.GetValue(_forgetting) ?? start.Forgetting
        }, parsed);
}
