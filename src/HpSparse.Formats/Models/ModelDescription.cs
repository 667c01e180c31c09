namespace HpSparse.Formats.Models;

/// <summary>
/// What a user says of a model, apart from its matrix. <see cref="ModelOption"/> explains each member, and reads it from text.
/// </summary>
internal sealed record ModelDescription
{
    public BasisKind? Basis { get; init; }

    public bool GivesCoefficients { get; init; }

    public bool IsReal { get; init; }

    public bool IsNonNegative { get; init; }

    public bool IsJoint { get; init; }

    public ImageShape? Shape { get; init; }

    public Precision Precision { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    public SolverDescription Solver { get; init; } = new();

    public int BytesPerEntry => Precision == Precision.Single ? sizeof(float) : sizeof(double);

    /// <summary>Refuses what can be refused before any matrix is read.</summary>
    public void Check(InstrumentKind? instrument = null)
    {
        string? conflict = (GivesCoefficients, BasisFor(instrument is not null)) switch
        {
            (true, null) => Basis is null ? "--coefficients needs --basis." : "--basis none has no --coefficients.",
            (true, BasisKind.Auto) => "--basis auto has no --coefficients; it solves for the signal.",
            (_, BasisKind.Auto) when FlagThatNeedsSparsity() is { } flag => $"{flag} does not go with --basis auto."
                + (Basis is null ? " That is the default here; for a signal of spikes, add --basis none." : ""),
            (_, not (null or BasisKind.Auto)) when IsNonNegative =>
                "--nonnegative does not go with --basis, whose coefficients take either sign, unless that is auto.",
            _ when instrument is { } kind && Shape is not null =>
                $"--shape does not go with '{ValueSyntax.NameOf(kind)}', whose measurements give the image's shape.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new InputException(conflict);
        }
    }

    /// <summary>Joins a description that has been checked to its matrix.</summary>
    /// <param name="matrix">What measures.</param>
    /// <param name="problems">How many signals are solved together, should they be joint.</param>
    /// <param name="isComplex">Whether the measurements are.</param>
    public SolveModel ToModel(MatrixSource matrix, int problems, bool isComplex)
    {
        matrix.RequirePixels(Shape);
        var model = new SolveModel(matrix, Solver.ToOptions(IsNonNegative ? new() { NonNegative = true } : null))
        {
            Method = Solver.Method,
            Precision = Precision,
            Basis = BasisFor(matrix.Instrument is not null),
            Shape = matrix.Instrument?.Shape ?? Shape,
            IsReal = IsReal || IsNonNegative,
            GivesCoefficients = GivesCoefficients,
            JointSignals = IsJoint ? problems : null,
            HasComplexData = isComplex || matrix.Parts == 2,
        };
        return model is { IsReal: true, HasComplexData: true, Basis: BasisKind.Fourier }
            ? throw new InputException("--real does not go with --basis fourier on complex data. Leave it out, or use --basis dct.")
            : model;
    }

    /// <summary>What an instrument sees is a picture or a recording, unless the user says otherwise.</summary>
    private BasisKind? BasisFor(bool isInstrument) =>
        Basis == BasisKind.None ? null : Basis ?? (isInstrument && Solver.Method == Method.Auto ? BasisKind.Auto : null);

    /// <summary>A flag that was given and means nothing for a signal that is not sparse, if there is one.</summary>
    private string? FlagThatNeedsSparsity() =>
        Solver.Method != Method.Auto ? $"--method {ValueSyntax.NameOf(Solver.Method)}"
        : Solver.Sparsity is not null ? "--sparsity"
        : IsJoint ? "--joint"
        : null;
}
