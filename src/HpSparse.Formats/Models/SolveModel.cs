namespace HpSparse.Formats.Models;

internal enum BasisKind
{
    Haar,
    Db4,
    Dct,
    Fourier,
    Auto,

    /// <summary>The signal is sparse itself. A <see cref="SolveModel"/> has null for this.</summary>
    None,
}

internal enum Precision
{
    Double,
    Single,
}

/// <summary>Everything about a solve but the measurements: what a solver is prepared from.</summary>
internal sealed record SolveModel(MatrixSource Matrix, SolverOptions Options)
{
    public Method Method { get; init; }

    public Precision Precision { get; init; }

    public BasisKind? Basis { get; init; }

    /// <summary>That of the unknowns, if they are an image.</summary>
    public ImageShape? Shape { get; init; }

    /// <summary>That of the signals as the user gets them.</summary>
    public ImageShape? CroppedShape => Matrix.Instrument?.CroppedShape ?? Shape;

    /// <summary>Whether the signal is known to be real, whatever the data.</summary>
    public bool IsReal { get; init; }

    /// <summary>Whether the answer is the coefficients in the basis, and not the signal.</summary>
    public bool GivesCoefficients { get; init; }

    /// <summary>How many signals share one support; null if each is solved by itself.</summary>
    public int? JointSignals { get; init; }

    public bool HasComplexData { get; init; }

    /// <summary>2 if the solver takes complex measurements.</summary>
    public int MeasurementParts => HasComplexData || Basis == BasisKind.Fourier ? 2 : 1;

    public int SignalParts => HasComplexData && !IsReal ? 2 : 1;

    /// <summary>Real tones too have complex Fourier coefficients.</summary>
    public int CoefficientParts => Basis == BasisKind.Fourier ? 2 : SignalParts;

    public int AnswerParts => GivesCoefficients ? CoefficientParts : SignalParts;

    public int BytesPerEntry => Precision == Precision.Single ? sizeof(float) : sizeof(double);

    /// <summary>What the signal looks like, if the solver is to choose its frame.</summary>
    public SignalForm? Form => Basis != BasisKind.Auto ? null
        : Shape is (int height, int width) ? SignalForm.Picture(height, width)
        : SignalForm.Recording(Matrix.Columns);

    /// <summary>A solver's numbers, with those of one signal in each row. Without a basis they are that signal, and are cropped.</summary>
    public DenseArray Coefficients(double[] values) => Basis is null or BasisKind.Auto ? Signals(values) : InRows(values);

    /// <summary>The same for signals, of which the user gets what the instrument's frame holds.</summary>
    public DenseArray Signals(double[] values) => Matrix.Instrument?.Crop(InRows(values)) ?? InRows(values);

    private DenseArray InRows(double[] values) =>
        new(values.Length / CoefficientParts / Matrix.Columns, Matrix.Columns, values) { Parts = CoefficientParts };
}
