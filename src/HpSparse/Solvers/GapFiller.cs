using HpSparse.Bases;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Filling;

namespace HpSparse;

/// <summary>Fills the gaps of pictures or recordings that all miss the same samples. Only the gaps change.</summary>
/// <remarks>
/// As with a solver, the constructor prepares; after that it is safe to share between threads, and allocates nothing. It works only near
/// the gaps, so its memory follows the widest gap and not the size of the signal.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class GapFiller<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _length;
    private readonly string? _name;
    private readonly Pool<FillWorkspace<T>> _workspaces;

    /// <summary>Prepares for one pattern of gaps.</summary>
    /// <param name="form">What the signals are, and their size.</param>
    /// <param name="isKnown">False at each gap. Each colour of a pixel is a sample of its own.</param>
    /// <param name="isComplex">Whether each sample is a real and an imaginary part.</param>
    /// <param name="options">Null for the defaults. The form takes the place of their prior's.</param>
    /// <exception cref="ArgumentException">
    /// The pattern does not fit the form, all of a recording or a colour is gaps, or an option does not apply.
    /// </exception>
    public GapFiller(SignalForm form, ReadOnlySpan<bool> isKnown, bool isComplex = false, AutoOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(form);
        Guard.Precision<T>();
        Guard.Length(isKnown.Length, form.Samples, nameof(isKnown), "one for each sample");
        Guard.Range(!isComplex || form.Colours == 1, "set", "left out for a picture in colour", nameof(isComplex));
        int parts = isComplex ? 2 : 1;
        _length = form.Samples * parts;

        options ??= new();
        options = options with { Prior = (options.Prior ?? new()) with { Form = form }, Noise = 0 };
        Guard.Range(!options.Intercept, "set", "left out: a constant is part of the signal", nameof(options.Intercept));
        options.Validate();
        _name = options.Name;
        options.Prior.Check(CoefficientLayout.Flat(form.Height * form.Width * parts) with { Parts = parts });

        var plan = new FillPlan(form, isKnown, parts, options);
        _workspaces = new Pool<FillWorkspace<T>>(() => new(plan));
        _workspaces.Reserve(options.Concurrency, extra: 0);
        SolveMetrics.Prepare();
    }

    /// <summary>Fills the gaps of one signal in place. Unless the start is warm, what they held does not matter.</summary>
    /// <param name="signal">The samples, row by row.</param>
    /// <param name="control">
    /// A warm start, limits, an observer, and a clip level, which makes gaps of the samples that reach it too. An iteration is one
    /// method's fill of one stretch. Gaps that a limit leaves no time for get a plain fill. The other members are refused.
    /// </param>
    /// <returns>How the solve ended. If a known sample is not finite, that is <see cref="SolveStatus.InvalidInput"/>.</returns>
    /// <exception cref="ArgumentException">The signal has the wrong length, or a member of the control does not apply.</exception>
    public SolveResult Fill(Span<T> signal, in SolveControl<T> control = default) => FillWithProgress(signal, progress: null, control);

    /// <summary>As <see cref="Fill"/>, for a signal that is long enough to need a progress bar.</summary>
    /// <param name="signal">The samples, row by row.</param>
    /// <param name="progress">Is told, on the calling thread, what share of the work is done.</param>
    /// <param name="control">As for <see cref="Fill"/>.</param>
    /// <inheritdoc cref="Fill"/>
    public SolveResult FillWithProgress(Span<T> signal, IProgress<double>? progress, in SolveControl<T> control = default)
    {
        Guard.Length(signal.Length, _length, nameof(signal), "one for each sample, or two if they are complex");
        Refuse(!control.Deviation.IsEmpty, "a picture or a recording has no sparse part", nameof(control.Deviation));
        Refuse(!control.Probability.IsEmpty, "a picture or a recording has no sparse part", nameof(control.Probability));
        Refuse(!control.Weights.IsEmpty, "known samples stay as they are, and isKnown marks the lost ones", nameof(control.Weights));
        Refuse(control.AllowOutliers, "known samples stay as they are", nameof(control.AllowOutliers));
        Refuse(!control.Outliers.IsEmpty, "known samples stay as they are", nameof(control.Outliers));
        Guard.Positive(control.ClipLevel, nameof(control.ClipLevel));
        var limits = new Limits(control.TimeLimit, control.CancellationToken);
        FillWorkspace<T> workspace = _workspaces.Rent();
        try
        {
            long start = SolveMetrics.Start();
            SolveResult result = workspace.Fill(signal, control, limits, progress);
            SolveMetrics.Record(start, nameof(AutoSolver), [result], _name);
            return result;
        }
        finally
        {
            workspace.Release();
            _workspaces.Return(workspace);
        }
    }

    private static void Refuse(bool isSet, string reason, string name)
    {
        if (isSet)
        {
            throw Guard.Refusal(name, $"is set; it must be left out: {reason}.");
        }
    }
}
