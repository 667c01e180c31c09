using HpSparse.Reference;

namespace HpSparse.Tests.Support;

/// <summary>What a solve returned and wrote. Two answers are equal if their numbers are.</summary>
internal sealed record Answer(SolveResult Result, double[] Estimate)
{
    public SolveStatus Status => Result.Status;

    public int NonZeros => Estimate.Count(value => value != 0);

    /// <summary>‖s − truth‖/‖truth‖, in any units.</summary>
    public double Error(double[] truth)
    {
        double peak = truth.Max(Math.Abs);
        double[] unit = Array.ConvertAll(truth, value => value / peak);
        return Plain.Distance(Array.ConvertAll(Estimate, value => value / peak), unit) / Plain.Norm(unit);
    }

    /// <summary>Requires a solved problem whose estimate is within a relative error of the truth.</summary>
    public void IsNear(double[] truth, double tolerance) =>
        Assert.True(
            Result.IsSolved && Error(truth) <= tolerance, $"The error is {Error(truth):E1} where {tolerance:E1} is allowed: {Result}.");

    /// <summary>Requires the truth to within some roundings, with true zeros, and the status that says so.</summary>
    public void IsExactly<T>(double[] truth, double roundings = 100)
    {
        IsNear(truth, roundings * Numbers.Epsilon<T>());
        Assert.Equal(SolveStatus.Exact, Status);
        Assert.Equal(truth.Select(value => value != 0), Estimate.Select(value => value != 0));
        Assert.Equal(NonZeros, Result.SupportSize);
    }

    public bool Equals(Answer? other) => Result == other?.Result && Estimate.AsSpan().SequenceEqual(other.Estimate);

    public override int GetHashCode() => Result.GetHashCode();
}

internal static class Answers
{
    /// <summary>
    /// Solves into an output full of NaN, or from <paramref name="start"/>, and requires that nothing comes out but finite numbers.
    /// </summary>
    public static Answer Run<T>(this SparseSolver<T> solver, double[] y, SolveControl<T> control = default, double[]? start = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] s = start?.To<T>() ?? [.. Enumerable.Repeat(T.NaN, solver.Columns)];
        SolveResult result = solver.Solve(y.To<T>(), s, control with { WarmStart = start is not null });
        Assert.True(
            s.All(T.IsFinite) && double.IsFinite(result.RelativeResidual + (result.NoiseLevel ?? 0)),
            $"An output is not finite: {result}.");
        return new Answer(result, s.ToDoubles());
    }

    public static Answer[] RunBatch<T>(this SparseSolver<T> solver, double[][] ys, SolveControl<T> control = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] y = ys.SelectMany(row => row).ToArray().To<T>(), s = new T[ys.Length * solver.Columns];
        var results = new SolveResult[ys.Length];
        solver.SolveBatch(new(y, ys.Length, solver.Rows), new(s, ys.Length, solver.Columns), results, control);
        return [.. results.Zip(s.Chunk(solver.Columns), (result, estimate) => new Answer(result, estimate.ToDoubles()))];
    }

    /// <summary>The estimate after each iteration.</summary>
    public static List<double[]> Iterates<T>(this SparseSolver<T> solver, double[] y, double[]? start = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        List<double[]> iterates = [];
        var s = new T[solver.Columns];
        solver.Run(y, new() { Observer = Record }, start);
        return iterates;

        void Record(IterationInfo<T> info)
        {
            info.CopyEstimateTo(s);
            iterates.Add(s.ToDoubles());
        }
    }
}
