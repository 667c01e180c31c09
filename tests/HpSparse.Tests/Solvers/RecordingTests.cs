using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class RecordingTestsInSingle : RecordingTests<float>;

public sealed class RecordingTestsInDouble : RecordingTests<double>;

/// <summary>A recording from random projections, which message passing recovers with the denoisers that suit it.</summary>
public abstract class RecordingTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Length = 600, Rows = 240;

    [Theory]
    [InlineData("steps", false, 60, 200)]
    [InlineData("tones", false, 30, 30)]
    [InlineData("tones", true, 30, 30)]
    [InlineData("bursts", false, 30, 40)]
    [InlineData("bursts", true, 30, 40)]
    public void Each_kind_is_recovered_in_tens_of_steps(string kind, bool isDense, double decibels, int steps)
    {
        double[] signal = [.. Enumerable.Range(0, Length).Select(i => kind switch
        {
            "steps" => 3 + Math.Sin(i / 75 * 2.0),
            "tones" => Math.Sin(0.21 * i) + (0.5 * Math.Sin((1.3 * i) + 1)) + (0.2 * Math.Sin(2.2 * i)),
            _ => Math.Exp(-Math.Pow((i % 120) - 60, 2) / 50) * Math.Sin(i * (0.5 + (i / 120 * 0.4))),
        })];
        SensingOperator<T> a = isDense ? SensingOperator.Bernoulli<T>(Rows, Length, 2) : SensingOperator.Dct<T>(Rows, Length, 2);
        var y = new T[Rows];
        a.Apply(signal.To<T>(), y);

        Answer answer = new AutoSolver<T>(a, new() { Prior = new() { Form = SignalForm.Recording(Length) } })
            .Run([.. y.Select(double.CreateChecked)]);

        answer.IsNear(signal, Math.Pow(10, -decibels / 20));
        Assert.InRange(answer.Result.Iterations, 1, steps);
        Assert.InRange(answer.Result.EstimatedError!.Value, (answer.Error(signal) / 3) - 1e-5, (3 * answer.Error(signal)) + 1e-5);
    }
}
