using System.Numerics;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Server.Models;

/// <summary>A warm solver.</summary>
internal abstract class PreparedModel(SolveModel model, TimeSpan? timeLimit)
{
    /// <summary>How many measurements one problem has.</summary>
    private readonly long _length = (long)model.Matrix.Rows * (model.JointSignals ?? 1);

    /// <summary>How many numbers each of them is.</summary>
    private readonly int _parts = model.HasComplexData ? 2 : 1;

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
        long each = _length * (_parts + (question.WeightsFollow ? 1 : 0));
        (long count, long rest) = Math.DivRem(question.Numbers.LongLength, each);
        if (count == 0 || rest != 0 || count != (question.Count ?? count))
        {
            throw new InputException($"A problem of this model has {each} numbers{(question.WeightsFollow ? " with its weights" : "")}, "
                + $"and there are {question.Numbers.Length / (question.Count ?? 1)}.");
        }

        long numbers = count * model.Matrix.Columns * (model.JointSignals ?? 1);
        if (count > Bounds.Problems || (count > 1 && numbers > Bounds.Length))
        {
            throw RefusalException.TooLarge($"A batch may have {Bounds.Problems} problems, and {Bounds.Length:N0} unknowns in all.");
        }

        if (question.WantsUncertainty)
        {
            RequireUncertainty(numbers);
        }

        deadline = timeLimit < deadline.Left ? Deadline.In(timeLimit.Value) : deadline;
        return SolveEach(Assess(question, (int)count), (int)count, question.WantsUncertainty, deadline, cancellation);
    }

    protected abstract Answer SolveEach(Damage damage, int count, bool wantsUncertainty, Deadline deadline, CancellationToken cancellation);

    /// <summary>Joins the measurements to their weights, and refuses those that cannot be solved.</summary>
    private Damage Assess(Question question, int count)
    {
        DamageDescription described = question.Describe();
        described.Check(model.Method);
        int end = (int)(count * _length * _parts);
        double[] measurements = question.WeightsFollow ? question.Numbers[..end] : question.Numbers;
        if (NumberArray.IndexOfFault(measurements, described.AllowsMissing) is >= 0 and int fault)
        {
            string advice = double.IsNaN(measurements[fault]) ? $" If it is lost, add ?{Question.MissingName}." : "";
            throw new InputException($"Measurement {fault + 1} is {measurements[fault]}; each must be a finite number.{advice}");
        }

        double[] weights = question.Weights is { } lists ? Join(lists, count) : question.Numbers[end..];
        var y = new DenseArray(count * (model.JointSignals ?? 1), model.Matrix.Rows, measurements) { Parts = _parts };
        return InputException.About("The request", () => new Damage(described, model, y, weights).RequireSomeLeft());
    }

    private double[] Join(double[][] weights, int count)
    {
        if (weights.Length != 1 && weights.Length != count)
        {
            throw new InputException(
                $"There are {weights.Length} lists of weights for {Plural.Of(count, "problem")}. Give one for each, or one for all.");
        }

        return Array.FindIndex(weights, list => list.Length != _length) is >= 0 and int fault
            ? throw new InputException(
                $"A problem of this model has {_length} measurements, and list {fault + 1} has {weights[fault].Length} weights.")
            : [.. weights.SelectMany(list => list)];
    }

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
    protected override Answer SolveEach(Damage damage, int count, bool wantsUncertainty, Deadline deadline, CancellationToken cancellation)
    {
        double[] y = damage.Measurements.Widen(Model.MeasurementParts).Values;
        T[] measurements = InputException.About("The request", () => Precisions.Narrow<T>(y)), s = new T[count * _solver.Columns];
        T[] deviation = Room(), probability = Room();
        SolveControl<T> all = damage.Declare<T>(new() { CancellationToken = cancellation });
        var results = new SolveResult[count];
        for (int problem = 0; problem < count; problem++)
        {
            results[problem] = _solver.Solve(
                measurements.AsSpan(problem * _solver.Rows, _solver.Rows),
                s.AsSpan(problem * _solver.Columns, _solver.Columns),
                all with
                {
                    TimeLimit = deadline.Left,
                    Deviation = deviation.AsMemory(Row(deviation.Length, problem)),
                    Probability = probability.AsMemory(Row(probability.Length, problem)),
                    Weights = all.Weights[Row(all.Weights.Length, problem)],
                    Outliers = all.Outliers[Row(all.Outliers.Length, problem)],
                });
        }

        DenseArray estimates = Model.GivesCoefficients ? _setUp.Coefficients(s) : _setUp.Signals(s);
        Uncertainty? uncertainty = wantsUncertainty ? Uncertainty.Of(Model, deviation, probability) : null;
        return new(
            estimates.Values, uncertainty?.Deviation.Values ?? [], uncertainty?.Probability.Values ?? [], all.Outliers.ToArray(), results);

        T[] Room() => wantsUncertainty ? new T[s.Length] : [];

        Range Row(int length, int problem) => (problem * (length / count))..((problem + 1) * (length / count));
    }
}
