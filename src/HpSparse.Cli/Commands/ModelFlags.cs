using System.CommandLine;
using HpSparse.Formats;

namespace HpSparse.Cli.Commands;

/// <summary>The options of <c>solve</c> that shape its solver. None of them names a file, so the server takes them too.</summary>
internal sealed class ModelFlags
{
    private readonly Option<BasisKind?> _basis = Flags.Choice<BasisKind>(
        "--basis", "The basis in which the signal is sparse, if it is not sparse itself; auto for any picture or recording.");

    private readonly Option<bool> _coefficients =
        new("--coefficients") { Description = "Write the coefficients in that basis, not the signal." };

    private readonly Option<bool> _real = new("--real") { Description = "The signal is real, though the data is complex." };
    private readonly Option<ImageShape?> _shape = Flags.Shape("The signal is one image of this size.");
    private readonly Option<Precision?> _precision = Flags.Choice<Precision>("--precision", "The solver's arithmetic. [default: double]");

    private readonly Option<double?> _timeLimit =
        Flags.NotNegative("--time-limit", "Stop iterating after this long, for all problems together.", "SECONDS");

    private readonly SolverFlags _solver = new();

    public Option[] All => [_basis, _coefficients, _real, _shape, _precision, _timeLimit, .. _solver.All];

    public Method MethodOf(ParseResult parsed) => _solver.MethodOf(parsed);

    public ImageShape? ShapeOf(ParseResult parsed) => parsed.GetValue(_shape);

    public int BytesPerEntry(ParseResult parsed) => parsed.GetValue(_precision) == Precision.Single ? sizeof(float) : sizeof(double);

    /// <summary>A limit beyond any run is no limit, and must not overflow.</summary>
    public TimeSpan? TimeLimitOf(ParseResult parsed) =>
        parsed.GetValue(_timeLimit) is < int.MaxValue and double seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>Refuses what can be refused before any file is read.</summary>
    public void Check(ParseResult parsed, bool isKSpace)
    {
        _solver.Read(parsed);
        BasisKind? basis = BasisOf(parsed, isKSpace);
        string? conflict = (parsed.GetValue(_coefficients), basis) switch
        {
            (true, null) => "--coefficients needs --basis.",
            (true, BasisKind.Auto) => "--basis auto has no --coefficients; it solves for the signal.",
            (_, BasisKind.Auto) when _solver.ThatNeedsSparsity(parsed) is { } flag => $"{flag} does not go with --basis auto.",
            (_, not (null or BasisKind.Auto)) when _solver.IsNonNegative(parsed) =>
                "--nonnegative does not go with --basis, whose coefficients take either sign, unless that is auto.",
            _ when isKSpace && parsed.IsGiven(_shape) => "--shape does not go with 'fourier': the grid has the image's shape.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new InputException(conflict);
        }
    }

    /// <param name="parsed">Options that have been checked.</param>
    /// <param name="matrix">What measures.</param>
    /// <param name="problems">How many signals are solved together, should they be joint.</param>
    /// <param name="isComplex">Whether the measurements are.</param>
    public SolveModel Read(ParseResult parsed, MatrixSource matrix, int problems, bool isComplex)
    {
        matrix.RequirePixels(ShapeOf(parsed));
        var model = new SolveModel(matrix, _solver.Read(parsed))
        {
            Precision = parsed.GetValue(_precision) ?? Precision.Double,
            Basis = BasisOf(parsed, matrix.KSpace is not null),
            Shape = matrix.KSpace?.Shape ?? ShapeOf(parsed),
            IsReal = parsed.GetValue(_real) || _solver.IsNonNegative(parsed),
            GivesCoefficients = parsed.GetValue(_coefficients),
            JointSignals = _solver.IsJoint(parsed) ? problems : null,
            HasComplexData = isComplex || matrix.Parts == 2,
        };
        return model is { IsReal: true, HasComplexData: true, Basis: BasisKind.Fourier }
            ? throw new InputException("--real does not go with --basis fourier on complex data. Leave it out, or use --basis dct.")
            : model;
    }

    private BasisKind? BasisOf(ParseResult parsed, bool isKSpace) =>
        parsed.GetValue(_basis) ?? (isKSpace && MethodOf(parsed) == Method.Auto ? BasisKind.Auto : null);
}
