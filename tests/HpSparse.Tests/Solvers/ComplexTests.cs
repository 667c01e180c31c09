using CommunityToolkit.HighPerformance;
using CsCheck;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class ComplexTestsInSingle : ComplexTests<float>;

public sealed class ComplexTestsInDouble : ComplexTests<double>;

/// <summary>Every solver on complex data.</summary>
public abstract class ComplexTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Complex[][] A = Complexes.Gaussian(43, 101);
    private static readonly Complex[] S = Complexes.Signal(101, 5);
    private static readonly Complex[] Y = ReferenceComplex.Multiply(A, S);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_sparse_signal_is_exact_on_every_kind_of_operator(Method method)
    {
        SensingOperator<T>[] operators =
        [
            A.ToDense<T>(),
            new UserOperator<T>(A.ToDense<T>()) { ClaimsComplex = true },
            ComplexOperator.FromReal(Planted.Gaussian(43, 101).ToDense<T>()),
            ComplexOperator.Fourier<T>(101, [.. Enumerable.Range(1, 43).Select(k => k * k % 101)]),
        ];
        Assert.All(operators, a =>
        {
            Answer answer = method.Refitting().For(a).Run(a.Measure(S.Pairs()));
            answer.IsNear(S.Pairs(), 100 * Numbers.Epsilon<T>());
            Assert.Equal((SolveStatus.Exact, 5, 10), (answer.Status, answer.Result.SupportSize, answer.NonZeros));
        });
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Turning_and_scaling_the_measurements_does_the_same_to_the_signal(Method method) =>
        Draws.Check(Gen.Select(Gen.Double[-9, 9], Gen.Double[0, 7], Gen.Int[0, 1000]), draw =>
        {
            var factor = Complex.FromPolarCoordinates(Math.Pow(10, draw.Item1), draw.Item2);
            double[] s = Complexes.Signal(101, 4, draw.Item3).Select(entry => factor * entry).Pairs();
            method.Defaults().For(A.ToDense<T>()).Run(A.ToDense<T>().Measure(s)).IsNear(s, 1e-3);
        }, count: 4);

    [Theory]
    [InlineData(Attractor.PiecewiseLinear)]
    [InlineData(Attractor.Exponential)]
    [InlineData(Attractor.Rational)]
    public void Zap_attracts_magnitudes_as_its_twin_does(Attractor g)
    {
        var attraction = new ReferenceAttraction(10, 5e-4, (AttractionShape)g);
        Complex[] s = ReferenceComplex.ZapStep(A, Y, new Complex[101], attraction);
        foreach (double[] iterate in new ZapSolver<T>(A.ToDense<T>(), ZapOptions.Paper with { Attractor = g, MaxIterations = 3 })
            .Iterates(Y.Pairs()))
        {
            s = ReferenceComplex.ZapStep(A, Y, s, attraction);
            Expect.Close<double>(s.Pairs(), iterate, 100 * Numbers.Epsilon<T>());
        }
    }

    [Fact]
    public void Omp_chooses_by_magnitude_as_its_twin_does()
    {
        Complex[] dense = Complexes.Draw(43, seed: 7);
        new OmpSolver<T>(A.ToDense<T>(), new() { Sparsity = 9 }).Run(dense.Pairs()).IsNear(ReferenceComplex.Omp(A, dense, 9).Pairs(), 1e-5);
    }

    [Fact]
    public void Pairs_reach_further_than_their_parts_would()
    {
        DenseMatrix<T> a = Complexes.Gaussian(100, 500).ToDense<T>();
        var solver = new AutoSolver<T>(a);
        double[][] signals = [.. Enumerable.Range(1, 10).Select(seed => Complexes.Signal(500, 48, seed).Pairs())];
        Assert.InRange(signals.Count(s => solver.Run(a.Measure(s)).Status == SolveStatus.Exact), 8, 10);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void Noise_and_a_complex_intercept_are_found_in_a_batch(Method method)
    {
        Complex[] y = [.. Y.Zip(Complexes.Draw(43, 9), (value, noise) => value + new Complex(2, -3) + (1e-3 / Math.Sqrt(2) * noise))];
        SolverOptions options = method == Method.Auto
            ? new AutoOptions { Intercept = true }
            : new OmpOptions { Intercept = true, Noise = 1.2e-3 };

        Assert.All(options.For(A.ToDense<T>()).RunBatch([y.Pairs(), y.Pairs()]), answer =>
        {
            answer.IsNear(S.Pairs(), 5e-3);
            Expect.Close<double>([2, -3], [answer.Result.Intercept!.Value, answer.Result.ImaginaryIntercept!.Value], 1e-3);
            Assert.InRange(answer.Result.NoiseLevel!.Value, 0.75e-3, 1.25e-3);
            Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(S.Pairs()), 0.5, 2);
        });
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_column_that_is_another_one_turned_is_a_rival(Method method)
    {
        // With a real value, the twin can stand in only through the part that the fit does not use.
        Complex[] s = new Complex[101];
        s[3] = 1;
        Complex[][] a = [.. A.Select(row => row.Select((entry, column) => column == 50 ? row[3] * Complex.ImaginaryOne : entry).ToArray())];
        Assert.NotEqual(SolveStatus.Exact, method.Refitting().For(a.ToDense<T>()).Run(ReferenceComplex.Multiply(a, s).Pairs()).Status);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void Real_values_have_a_rival_if_a_column_lies_in_their_complex_span(Method method)
    {
        Complex[] s = new Complex[101];
        (s[3], s[7]) = (1.234, -0.789);
        Complex[][] a =
            [.. A.Select(row => row.Select((entry, j) => j == 50 ? row[3] + (row[7] * Complex.ImaginaryOne) : entry).ToArray())];
        double[] y = ReferenceComplex.Multiply(A, s).Pairs();

        method.Refitting().For(A.ToDense<T>()).Run(y).IsExactly<T>(s.Pairs());
        Assert.Equal(SolveStatus.Converged, method.Refitting().For(a.ToDense<T>()).Run(y).Status);
    }

    [Fact]
    public void Close_sources_are_told_apart_by_a_short_array()
    {
        Complex[][] a = [.. Plain.Build(16, 96, (i, j) => Math.Tau * i * j / 96).Select(row => row.Select(Turn).ToArray())];
        var solver = new AutoSolver<T>(a.ToDense<T>());
        Complex[][] signals = [.. Enumerable.Range(1, 40).Select(seed => Complexes.Signal(96, 4, seed))];

        int found = signals.Count(s => solver.Run(ReferenceComplex.Multiply(a, s).Pairs()).Error(s.Pairs()) < 1e-3);

        Assert.InRange(found, 31, 40);

        static Complex Turn(double angle) => Complex.FromPolarCoordinates(1, angle);
    }

    [Fact]
    public void A_real_signal_gets_two_equations_from_each_measurement()
    {
        SensingOperator<T> a = ComplexOperator.ForRealSignal(A.ToDense<T>());
        double[] s = Planted.Signal(101, 40);
        new AutoSolver<T>(a).Run(a.Measure(s)).IsExactly<T>(s);
    }

    [Fact]
    public void A_long_signal_is_solved_matrix_free()
    {
        var random = new Random(1);
        SensingOperator<T> a = ComplexOperator.Fourier<T>(20_011, [.. Enumerable.Range(0, 20_011).Where(_ => random.Next(5) == 0)]);
        double[] s = Complexes.Signal(20_011, 1200).Pairs();
        Answer answer = new AutoSolver<T>(a).Run(a.Measure(s));
        answer.IsNear(s, 100 * Numbers.Epsilon<T>());
        Assert.Equal((SolveStatus.Exact, 1200), (answer.Status, answer.Result.SupportSize));
    }

    [Fact]
    public void Spans_of_Complex_go_in_and_out_in_place()
    {
        var solver = new AutoSolver<double>(ComplexOperator.Dense(new([.. A.SelectMany(row => row)], 43, 101)));
        Complex[] s = new Complex[101], ys = [.. Y, 7, .. Y, 7], estimates = new Complex[2 * 103];
        var results = new SolveResult[2];

        Expect.NoAllocation(() => solver.Solve(Y, s));
        solver.SolveBatch(
            new ReadOnlySpan2D<Complex>(ys, 0, 2, 43, pitch: 1), new Span2D<Complex>(estimates, 0, 2, 101, pitch: 2), results);

        Expect.Close<double>(S.Pairs(), s.AsPairs(), 1e-12);
        Expect.Close<double>([.. S.Pairs(), 0, 0, 0, 0, .. S.Pairs(), 0, 0, 0, 0], estimates.AsPairs(), 1e-12);
        Expect.Refusal("unknowns are real", () => new OmpSolver<double>(Planted.Gaussian(86, 202).ToDense<double>()).Solve(Y, s));
        Expect.Refusal("at most 43", () => new AutoSolver<T>(A.ToDense<T>(), new() { Sparsity = 44 }));
        Expect.Refusal("at most 43", () => new OmpSolver<T>(A.ToDense<T>(), new() { Sparsity = 44 }));
    }
}
