using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>A copy of a whole signal, in the shape that an observer is shown. It solves nothing.</summary>
internal sealed class Mirror<T>(int length) : Recovery<T>(new(Rows: 1, length, Exponent: 0, ColumnMeans: null), int.MaxValue)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Starts the count of iterations afresh. Gaps that are not finite show as zeros until they are filled.</summary>
    public void Show(ReadOnlySpan<T> signal)
    {
        Begin(problem: 0, [T.One], Estimate.Span, default, default);
        Span<T> estimate = Estimate.Span;
        for (int i = 0; i < signal.Length; i++)
        {
            estimate[i] = T.IsFinite(signal[i]) ? signal[i] : T.Zero;
        }
    }

    public void Report(double relativeStep, Action<IterationInfo<T>> observer)
    {
        RelativeStep = relativeStep;
        Record(outcome: null, observer);
    }

    public override SolveStatus? Step() => null;

    protected override SolveStatus? Start(bool warm) => null;

    protected override Ending Finish(SolveStatus status) => new(status);

    protected override void Measure(ReadOnlySpan<T> s, Span<T> y) => y.Clear();
}
