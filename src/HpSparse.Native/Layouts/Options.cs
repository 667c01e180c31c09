using HpSparse.Native.Boundary;

namespace HpSparse.Native.Layouts;

/// <summary><c>hpsparse_options</c></summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Options
{
    private const int Sparse = 0, Picture = 1, Recording = 2, Tones = 3;
    private const int Together = 0, SeparateColumns = 1, SeparateRows = 2;

    public nuint Size;
    public double* Noise;
    public double* Tolerance;
    public Numbers Groups;
    public int Sparsity;
    public int MaxIterations;
    public int Intercept;
    public int NonNegative;
    public int RealSignal;
    public int JointSignals;
    public int Form;
    public int Height;
    public int Width;
    public int Colours;
    public int Separate;
    public int Threads;
    public nuint Concurrency;

    public static Options ForRecording(int length) => new() { Form = Recording, Height = 1, Width = length };

    /// <summary>Workers for the caller to dispose of, if any are wanted.</summary>
    public readonly WorkerPool? StartWorkers() => Threads is 0 or 1 ? null : new WorkerPool(Threads);

    public readonly AutoOptions ToOptions(WorkerPool? workers) => new()
    {
        Noise = Noise is null ? null : *Noise,
        Tolerance = Tolerance is null ? null : *Tolerance,
        Sparsity = Sparsity == 0 ? null : Sparsity,
        MaxIterations = MaxIterations == 0 ? null : MaxIterations,
        Concurrency = Concurrency == 0 ? null : Require.Count(Concurrency),
        Intercept = Intercept != 0,
        Workers = workers,
        Prior = new()
        {
            NonNegative = NonNegative != 0,
            Groups = Groups.Start is null && Groups.Length == 0 ? null : Groups.AsSpan<int>(nameof(Groups)).ToArray(),
            JointSignals = JointSignals == 0 ? 1 : JointSignals,
            Form = ToForm(),
        },
    };

    private readonly SignalForm? ToForm()
    {
        Require.Unset(Form == Sparse && (Height | Width) != 0, "height or width", "without a form");
        Require.Unset(Form != Picture && Colours != 0, nameof(Colours), "unless the form is a picture");
        Require.Unset(Form is Sparse or Picture && Separate != Together, nameof(Separate), "unless the form is a recording or tones");
        int? axis = Separate switch
        {
            Together => null,
            SeparateColumns => 0,
            SeparateRows => 1,
            _ => throw new ArgumentException($"separate is {Separate}; it must be one of HPSPARSE_SEPARATE_..."),
        };
        return (Form, axis) switch
        {
            (Sparse, _) => null,
            (Picture, _) => Colours is 0 or 1 ? SignalForm.Picture(Height, Width) : SignalForm.Picture(Height, Width, Colours),
            (Recording, { } along) => SignalForm.Recordings(Height, Width, along),
            (Recording, null) when Height == 1 => SignalForm.Recording(Width),
            (Recording, null) => throw new ArgumentException($"height is {Height}; it must be 1 for a single recording."),
            (Tones, { } along) => SignalForm.Tones(Height, Width, along),
            (Tones, null) => SignalForm.Tones(Height, Width),
            _ => throw new ArgumentException($"form is {Form}; it must be one of HPSPARSE_FORM_..."),
        };
    }
}
