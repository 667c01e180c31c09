using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Operators;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Imaging;

/// <summary>What the default solver prepares for a picture or a recording. It factorises nothing.</summary>
internal sealed class ImagingPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Message passing needs aliasing to tell it the error, and many measurements to average over.</summary>
    private const double MostShare = 0.8, FewestRows = 200;

    /// <summary>An operator scrambles if no bump comes through this many times stronger or weaker than its mean gain.</summary>
    private const double Evenness = 1.4;

    private readonly Holdout? _holdout;
    private readonly Factorization<T>? _factors;

    public ImagingPlan(SensingOperator<T> a, AutoOptions options, SignalForm form)
    {
        Guard.Range(form.Colours * form.Signals == 1, "of several colours or recordings", "of one, except in a GapFiller", nameof(Form));
        options.Prior!.Check(a.Layout);
        Options = options;
        Form = form;
        var probe = new Probe<T>(a);
        a = PatternedOperator<T>.Recognise(probe, form.Height, form.Width);
        int exponent = 0;
        if (a.Shading is var (even, gains))
        {
            a = even;
            exponent = Math.ILogB(gains.Max());
            Scales = Atoms<T>.Reciprocals(Array.ConvertAll(gains, gain => Math.ScaleB(gain, -exponent)), 0);
        }

        Prepared<T> prepared = Prepared<T>.Of(a, denseEntries: 0, options.Workers);
        Prepared = (prepared with { Exponent = prepared.Exponent + exponent, Groups = null }).With(options.Intercept);
        if (form.HasOffset && !A.IsComplex && A.Rows >= FewestRows && A.Rows <= MostShare * A.Columns && Scrambles())
        {
            _factors = Factorization<T>.OfGivenColumns(Prepared, options.Workers);
        }
        else
        {
            _holdout = Holdout.Of(A, form);
            Fit = A.TakesUnitSteps ? Fit : FitPlan<T>.Of(probe.For(A), form, Coverage);
        }

        if (form.HasOffset && !A.IsComplex)
        {
            Array.Fill(probe.Signal, T.One);
            Prepared = Prepared with { Baseline = Baseline<T>.Of(A, probe.Signal, leastShare: 0) };
        }
    }

    public AutoOptions Options { get; }

    public SignalForm Form { get; }

    public Prepared<T> Prepared { get; }

    public SensingOperator<T> A => Prepared.Operator;

    /// <summary>What turns the unknowns of <see cref="A"/> into the caller's, if anything.</summary>
    public T[]? Scales { get; }

    public FitPlan<T> Fit { get; } = FitPlan<T>.UnitSteps;

    /// <summary>Whether it is a picture that no one step fits, as under a blur or from rays.</summary>
    public bool IsIndirectPicture => Form.IsPicture && !A.TakesUnitSteps;

    /// <summary>Whether to take the noise out. In k-space it is faint beside what was not measured.</summary>
    public bool Denoises => A.Pattern?.Origin is null;

    /// <summary>Whether the answer must fit y exactly, and one step does not do that.</summary>
    public bool Settles => Options.Noise == 0 && !A.HasOrthonormalRows;

    /// <summary>How many times each point is measured.</summary>
    public int Coils => _holdout?.Coils ?? 1;

    /// <summary>The measurements for each unknown, where coils count as one.</summary>
    public double Coverage => (double)A.Rows / Coils / A.Columns;

    /// <summary>
    /// How far the answer goes from the last attraction to the last fit. The more was measured, and the less of a miss an answer follows,
    /// the more of their gap is noise.
    /// </summary>
    public double Trust(double leverage) => Options.Noise switch
    {
        0 => 1,
        > 0 => 0,
        _ => Math.Clamp(1 - (Coverage * Coverage), 0, Denoises ? leverage * leverage : 1),
    };

    public Frame<T>[] CreateFrames() =>
        Form.CreateFrames<T>(Form.Height, Form.Width, A.Layout.Parts, leavesStreaks: !A.TakesUnitSteps, Options.Workers);

    public Recovery<T> CreateSlot() =>
        _factors is not null ? new ScrambledRecovery<T>(this, _factors) : new AnnealedRecovery<T>(this, _holdout!);

    /// <summary>
    /// Whether A keeps the same share of a square bump, whatever its size and place. Masks, rays and ordered patterns do not.
    /// </summary>
    private bool Scrambles()
    {
        T[] bump = new T[A.Columns], image = new T[A.Rows], scratch = new T[A.ScratchLength];
        A.Apply(Probes<T>.Signs(A.Columns, seed: 1), image, scratch);
        double gain = Vectors<T>.Energy(image) / A.Columns;
        var random = new Random(1);
        return A.Pattern is null && Array.TrueForAll([1, 2, 8, int.MaxValue], side =>
        {
            int rows = Math.Min(side, Form.Height), columns = Math.Min(side, Form.Width);
            int corner = (random.Next(Form.Height - rows + 1) * Form.Width) + random.Next(Form.Width - columns + 1);
            Array.Clear(bump);
            for (int row = 0; row < rows; row++)
            {
                bump.AsSpan(corner + (row * Form.Width), columns).Fill(T.One);
            }

            A.Apply(bump, image, scratch);
            return Vectors<T>.Energy(image) / (gain * rows * columns) is > 1 / Evenness and < Evenness;
        });
    }
}
