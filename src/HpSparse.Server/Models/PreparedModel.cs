using System.Numerics;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Server.Models;

/// <summary>A warm solver.</summary>
internal abstract class PreparedModel(SolveModel model, TimeSpan? timeLimit)
{
    /// <summary>How many numbers one problem has.</summary>
    private readonly long _length = (long)model.Matrix.Rows * (model.HasComplexData ? 2 : 1) * (model.JointSignals ?? 1);

    public SolveModel Model => model;

    public static PreparedModel Of(SolveModel model, TimeSpan? timeLimit, int workers) => model.Precision == Precision.Single
        ? new PreparedModel<float>(model, timeLimit, workers)
        : new PreparedModel<double>(model, timeLimit, workers);

    /// <summary>Solves the problems that stand one after another.</summary>
    /// <param name="question">With complex measurements as pairs.</param>
    /// <param name="deadline">For all of them.</param>
    /// <param name="cancellation">Ends them early.</param>
    public Answer Solve(Question question, Deadline deadline, CancellationToken cancellation)
    {
        (double[] measurements, int? problems, bool wantsUncertainty) = question;
        (long count, long rest) = Math.DivRem(measurements.LongLength, _length);
        if (count == 0 || rest != 0 || count != (problems ?? count))
        {
            throw new InputException(
                $"A problem of this model has {_length} numbers, and there are {measurements.Length / (problems ?? 1)}.");
        }

        long numbers = count * model.Matrix.Columns * (model.JointSignals ?? 1);
        if (count > Bounds.Problems || (count > 1 && numbers > Bounds.Length))
        {
            throw RefusalException.TooLarge($"A batch may have {Bounds.Problems} problems, and {Bounds.Length:N0} unknowns in all.");
        }

        if (wantsUncertainty)
        {
            RequireUncertainty(numbers);
        }

        deadline = timeLimit < deadline.Left ? Deadline.In(timeLimit.Value) : deadline;
        var y = DenseArray.Flat(measurements, model.HasComplexData ? 2 : 1);
        return Array.FindIndex(measurements, value => !double.IsFinite(value)) is >= 0 and int fault
            ? throw new InputException($"Measurement {fault + 1} is {measurements[fault]}; each must be a finite number.")
            : SolveEach(y.Widen(model.MeasurementParts).Values, (int)count, wantsUncertainty, deadline, cancellation);
    }

    protected abstract Answer SolveEach(double[] y, int count, bool wantsUncertainty, Deadline deadline, CancellationToken cancellation);

    /// <summary>One joint problem may be longer than a batch, and three such arrays may not fit a message between silos.</summary>
    private void RequireUncertainty(long unknowns)
    {
        Uncertainty.Require(model, Question.UncertaintyName);
        if (unknowns > Bounds.Length)
        {
            throw RefusalException.TooLarge(
                $"With {Question.UncertaintyName} a solve may have {Bounds.Length:N0} unknowns, and this has {unknowns:N0}.");
        }
    }
}

internal sealed class PreparedModel<T> : PreparedModel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SetUp<T> _setUp;
    private readonly SparseSolver<T> _solver;

    public PreparedModel(SolveModel model, TimeSpan? timeLimit, int workers)
        : base(model, timeLimit)
    {
        _setUp = new(model, workers: null);
        _solver = _setUp.Prepare(_setUp.Options with { Concurrency = workers });
        _solver.WarmUp();
    }

    /// <summary>One by one, so that a problem has the same bits in a batch as alone.</summary>
    protected override Answer SolveEach(double[] y, int count, bool wantsUncertainty, Deadline deadline, CancellationToken cancellation)
    {
        T[] measurements = InputException.About("The request", () => Precisions.Narrow<T>(y)), s = new T[count * _solver.Columns];
        T[] deviation = Room(), probability = Room();
        var results = new SolveResult[count];
        for (int problem = 0; problem < count; problem++)
        {
            results[problem] = _solver.Solve(
                measurements.AsSpan(problem * _solver.Rows, _solver.Rows),
                s.AsSpan(problem * _solver.Columns, _solver.Columns),
                new()
                {
                    TimeLimit = deadline.Left,
                    CancellationToken = cancellation,
                    Deviation = Row(deviation, problem),
                    Probability = Row(probability, problem),
                });
        }

        DenseArray estimates = Model.GivesCoefficients ? _setUp.Coefficients(s) : _setUp.Signals(s);
        Uncertainty? uncertainty = wantsUncertainty ? Uncertainty.Of(Model, deviation, probability) : null;
        return new(estimates.Values, uncertainty?.Deviation.Values ?? [], uncertainty?.Probability.Values ?? [], results);

        T[] Room() => wantsUncertainty ? new T[s.Length] : [];

        Memory<T> Row(T[] all, int problem) => all.AsMemory(problem * (all.Length / count), all.Length / count);
    }
}
