using HpSparse.Frames;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>ZAP with frames for its attractors, momentum, and a shrinking reach. It assumes nothing of the operator.</summary>
/// <remarks>Each frame in turn is annealed on a hold-out and refitted to all measurements. The answer is a blend of the refits.</remarks>
internal sealed class AnnealedRecovery<T> : ImagingRecovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Frame<T>[] _frames;
    private readonly Descent<T> _descent;
    private readonly HoldoutPass<T> _holdout;
    private readonly RefitPass<T> _refit;
    private readonly Blend<T> _blend;
    private int _frame;

    public AnnealedRecovery(ImagingPlan<T> plan, Holdout holdout)
        : base(plan)
    {
        _frames = plan.CreateFrames();
        _descent = new(plan, holdout, Measurements, Readings);
        _holdout = new(plan, holdout, _descent);
        _refit = new(plan, _holdout, _descent);
        _blend = new(plan.A.Columns);
    }

    protected override ReadOnlySpan<T> Answer => _blend.IsEmpty ? _descent.X : _blend.Signal;

    public override SolveStatus? Step()
    {
        _descent.Step(_frames[_frame], _refit.IsRunning ? _refit.Stride : _holdout.Stride, Limits);
        RelativeStep = IsObserved ? _descent.RelativeStep : RelativeStep;
        if (_refit.IsRunning)
        {
            return _refit.Advance(_frames[_frame], Limits) ? null : Accept();
        }

        if (_holdout.Advance(isStill: _descent.HasMovedLessThan(FromSignalUnits(Plan.Options.Tolerance ?? 0))))
        {
            return null;
        }

        return _holdout.IsBehind ? NextFrame() : Refit();
    }

    protected override void Screen(in Limits limits) => _descent.Screen();

    protected override SolveStatus? Start(bool warm)
    {
        _frame = 0;
        _blend.Clear();
        _refit.Reset();
        _descent.Reset(NoiseVariance, Limits);
        _holdout.Reset();
        if (warm)
        {
            CopyStartTo(_descent.S);
            if (_holdout.TryWarmStart(Limits))
            {
                _refit.StartFrom(_descent.S);
            }
        }

        return _holdout.Begin(_frames[0]) ? null : SolveStatus.Converged;
    }

    protected override Ending Finish(SolveStatus status)
    {
        (int untrusted, double weight) = _descent.Finish();
        if (_blend.IsEmpty || !_holdout.CanJudge)
        {
            return EndWith(status, null);
        }

        Misfit misfit = _blend.Misfit;
        Ending ending = EndWith(status, ErrorModel.Uncertainty(Plan, misfit, untrusted));
        return ending with { Noise = weight * misfit.Noise / Plan.Fit.Balance.Gain };
    }

    private SolveStatus? Refit()
    {
        _refit.Begin();
        return null;
    }

    /// <summary>Blends a refit in. Later frames start from the results of the first.</summary>
    private SolveStatus? Accept()
    {
        _blend.Add(_descent.X, _holdout.BestMiss, _refit.Misfit);
        if (_holdout.Accept(isFirst: _frame == 0, _refit.Misfit))
        {
            _refit.StartFrom(_descent.X);
        }

        return _holdout.CanJudge ? NextFrame() : SolveStatus.Converged;
    }

    private SolveStatus? NextFrame() => ++_frame < _frames.Length && _holdout.Begin(_frames[_frame]) ? null : SolveStatus.Converged;
}
