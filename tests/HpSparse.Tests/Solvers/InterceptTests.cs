using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class InterceptTestsInSingle : InterceptTests<float>;

public sealed class InterceptTestsInDouble : InterceptTests<double>;

/// <summary>y = As + c.</summary>
public abstract class InterceptTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void An_offset_costs_no_exactness(Method method)
    {
        double[][] positive = [.. Problem<T>.Easy().A.Select(row => row.Select(entry => entry + 0.5).ToArray())];
        double[] signal = Planted.Signal(LargeOperators.Columns, 8);

        IsExact(method, positive.ToDense<T>(), Problem<T>.Easy().Signal);
        IsExact(method, LargeOperators.Orthonormal<T>(), signal, offset: 0.125);
        IsExact(method, LargeOperators.Sparse<T>(), signal, offset: -0.5);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void Under_noise_it_is_least_squares_with_a_column_of_ones(Method method)
    {
        var problem = new Problem<T>(Planted.Gaussian(90, 30), 4, noise: 1e-3);
        double[] y = [.. problem.Y.Select(value => value + 10)];
        double[] known = Plain.Fit([.. problem.A.Select(row => row.Append(1).ToArray())], y, [.. problem.Support, 30]);

        Answer answer = problem.Prepare(With(method)).Run(y);

        answer.IsNear(known[..30], 1e-4);
        Expect.Close(known[30], answer.Result.Intercept!.Value, 1e-4);
        Assert.InRange(answer.Result.NoiseLevel!.Value, 0.7e-3, 1.3e-3);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void A_constant_column_gets_zero_and_a_constant_y_needs_no_signal(Method method)
    {
        var easy = Problem<T>.Easy();
        int unused = Array.IndexOf(easy.Signal, 0);
        double[][] a = Plain.Build(43, 101, (row, column) => column == unused ? 0.3 : easy.A[row][column]);

        IsExact(method, a.ToDense<T>(), easy.Signal);
        Answer flat = With(method).For(a.ToDense<T>()).Run([.. Enumerable.Repeat(2.5, 43)]);
        Assert.Equal((SolveStatus.Exact, 0, 2.5), (flat.Status, flat.NonZeros, flat.Result.Intercept));
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void Each_problem_of_a_batch_has_its_own(Method method)
    {
        var easy = Problem<T>.Easy();
        double[] offsets = [0, 1, -2];

        Answer[] answers = easy.Prepare(With(method)).RunBatch([.. offsets.Select(c => easy.Y.Select(value => value + c).ToArray())]);

        Expect.Close<double>(offsets, [.. answers.Select(answer => answer.Result.Intercept!.Value)], 100 * Numbers.Epsilon<T>());
        Assert.Null(easy.Solve(method.Defaults()).Result.Intercept);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void One_measurement_is_too_few(Method method) =>
        Assert.Contains(
            "at least 2", Assert.Throws<ArgumentException>(() => With(method).For(Planted.Gaussian(1, 5).ToDense<T>())).Message);

    private static SolverOptions With(Method method) =>
        method is Method.Auto ? new AutoOptions { Intercept = true } : new OmpOptions { Intercept = true };

    private static void IsExact(Method method, SensingOperator<T> a, double[] signal, double offset = 3)
    {
        Answer answer = With(method).For(a).Run([.. a.Measure(signal).Select(value => value + offset)]);

        answer.IsExactly<T>(signal, roundings: 1000);
        Expect.Close(offset, answer.Result.Intercept!.Value, 1000 * Numbers.Epsilon<T>());
    }
}
