using CsCheck;
using HpSparse.Reference;
using HpSparse.Solvers.Certificates;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class CertificateTestsInSingle : CertificateTests<float>;

public sealed class CertificateTestsInDouble : CertificateTests<double>;

/// <summary><see cref="SolveStatus.Exact"/> is said only of a fit that has no rival.</summary>
public abstract class CertificateTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double Rounding = 1000 * Numbers.Epsilon<T>();

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    public void Exhaustive_search_finds_no_other_fit_as_sparse_and_as_small(int otherEntry)
    {
        int exact = 0, rivalled = 0;
        Gen.Select(Gen.Int[5, 9], Gen.Int[10, 12], Gen.Int[1, 4], Gen.Int[0, 2], Gen.Int).Check(
            draw =>
            {
                (int rows, int columns, int count, int kind, int seed) = draw;
                var random = new Random(seed);
                double[][] a = Plain.Build(rows, columns, (_, _) => random.Next(2) == 0 ? 1 : otherEntry);
                double Value() => kind switch { 0 => 1, 1 => random.GetItems([-2, -1, 1, 2, 3], 1)[0], _ => random.Gaussian() };
                double[] signal = [.. Structured.Ones(columns, count, seed).Select(one => one * Value())], y = Plain.Multiply(a, signal);
                double[][] fits = [.. ExactFits(a, y, most: 5)];
                rivalled += fits.Any(fit => Rivals(fit, signal)) ? 1 : 0;

                foreach (Method method in new[] { Method.Auto, Method.Omp, Method.Zap, Method.Nlms })
                {
                    Answer answer = method.Refitting().For(a.ToDense<T>()).Run(y);
                    exact += answer.Status == SolveStatus.Exact ? 1 : 0;
                    Assert.False(
                        answer.Status == SolveStatus.Exact && fits.Any(fit => Rivals(fit, answer.Estimate)), $"{method}: {answer.Result}");
                }
            },
            count: 100);

        // Both outcomes are common, so neither always nor never saying Exact would pass.
        Assert.InRange(exact, 100, 400);
        Assert.InRange(rivalled, 10, 100);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Two_wells_of_a_plate_could_be_the_other_two_corners(Method method)
    {
        double[][] plate = Structured.Rays(8, directions: 2);
        SparseSolver<T> solver = method.Refitting().For(plate.ToDense<T>());
        double[] one = new double[64], two = new double[64];
        one[10] = two[10] = two[45] = 1;

        Answer ambiguous = solver.Run(Plain.Multiply(plate, two), start: two);

        Assert.Equal(SolveStatus.Converged, ambiguous.Status);
        Assert.InRange(ambiguous.Result.RelativeResidual, 0, Rounding);
        Assert.Null(ambiguous.Result.EstimatedError);
        solver.Run(Plain.Multiply(plate, one)).IsExactly<T>(one);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Equal_values_are_still_vouched_for_under_random_signs(Method method)
    {
        DenseMatrix<T> a = SensingOperator.Bernoulli<T>(60, 150, seed: 1);
        double[] signal = Structured.Ones(150, 5, seed: 1);

        method.Refitting().For(a).Run(a.Measure(signal)).IsExactly<T>(signal);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    [Trait("Length", "Long")]
    public void A_few_rows_of_a_long_transform_have_twin_columns(Method method)
    {
        // Nine signs can tell 256 columns apart, up to their sign.
        SensingOperator<T> a = SensingOperator.Hadamard<T>(9, 1 << 19, seed: 1);
        double[] signal = Structured.Ones(a.Columns, 1, seed: 1);

        Answer answer =
            (method.Refitting() with { MaxIterations = method is Method.Zap ? 2 : null }).For(a).Run(a.Measure(signal), start: signal);

        Assert.NotEqual(SolveStatus.Exact, answer.Status);
    }

    [Fact]
    public void A_fit_whose_last_column_explains_no_more_than_luck_would_is_not_exact()
    {
        var exactness = new Exactness(Rank: 200, Columns: 1000, Floor: 1e-11);
        var fit = new Fit(Support: 150, Positives: 75, Misfit: 9e-12, WeakestLoss: 1e-3, Sensitivity: 1);

        Assert.True(exactness.Holds(fit));
        Assert.False(exactness.Holds(fit with { WeakestLoss = fit.Misfit }));
    }

    [Fact]
    public void A_fit_with_too_few_rows_to_spare_for_its_many_choices_is_not_exact()
    {
        var fit = new Fit(Support: 10, Positives: 5, Misfit: 1e-13, WeakestLoss: 1e-3, Sensitivity: 1);

        Assert.True(new Exactness(Rank: 30, Columns: 1000, Floor: 1e-11).Holds(fit));
        Assert.False(new Exactness(Rank: 12, Columns: 1000, Floor: 1e-11).Holds(fit));
    }

    [Theory]
    [InlineData(true, SolveStatus.Converged)]
    [InlineData(false, SolveStatus.Exact)]
    public void A_long_fit_to_a_few_whole_numbers_proves_nothing(bool isWhole, SolveStatus expected)
    {
        // The first 30 columns repeat their rows from the 30th on, so they fit any y that does. Their values are fine fractions.
        var random = new Random(1);
        double[][] bits = Plain.Build(48, 100, (_, _) => random.Next(2));
        double[][] a = Plain.Build(48, 100, (row, column) => bits[column < 30 ? row % 30 : row][column]);
        double[] values = [.. Enumerable.Range(0, 30).Select(_ => isWhole ? 1 + random.Next(3) : 1 + random.NextDouble())];
        var design = Design<T>.ForPursuit(Prepared<T>.Of(a.ToDense<T>(), 0), rank: 48);
        var refitter = new DirectRefitter<T>(design, capacity: 30);
        var y = new Measurements<T>(new(48, 100, 0, null));
        y.Load(values.Concat(values[..18]).ToArray().To<T>());
        refitter.Candidate[..30].Fill(T.One);

        Fit fit = refitter.TryExact(y, default)!.Value;

        Assert.Equal(expected, new Certificate<T>(refitter).Of(fit, y, default).Status);
    }

    [Theory]
    [InlineData(10, 0.5, false)]
    [InlineData(10, 1, true)]
    [InlineData(4, 0.5, true)]
    public void The_least_l1_norm_with_unequal_values_does_not_end_the_search_for_a_sparser_fit(int count, double other, bool ends)
    {
        DenseMatrix<T> a = SensingOperator.Bernoulli<T>(60, 100, seed: 1);
        double[] signal = [.. Enumerable.Range(0, 100).Select(column => column >= count ? 0 : column % 2 == 0 ? 1 : other)];
        var certificate = Certificate<T>.For(Design<T>.ForPursuit(Prepared<T>.Of(a, 0), rank: 60), count);
        var y = new Measurements<T>(new(60, 100, 0, null));
        y.Load(a.Measure(signal).To<T>());
        signal.To<T>().CopyTo(certificate.Refitter.Candidate);

        ExactFit fit = certificate.TryBeat(rival: null, y, default)!.Value;

        Assert.Equal((SolveStatus.Exact, ends), (fit.Ending.Status, fit.IsSparsest));
    }

    [Fact]
    public void Neighbours_in_a_blur_that_imitate_a_cluster_of_spikes_are_not_exact()
    {
        double[][] a = Planted.Blur(31, 101, 2);
        var solver = new AutoSolver<T>(a.ToDense<T>());

        Assert.All(Enumerable.Range(0, 600), seed =>
        {
            var problem = new Problem<T>(a, 5 + (seed % 5), seed: seed);
            Answer answer = solver.Run(problem.Y);
            Assert.True(answer.Status != SolveStatus.Exact || answer.Error(problem.Signal) < 0.01, $"{answer.Result}");
        });
    }

    private static bool Rivals(double[] other, double[] s) =>
        Plain.Distance(other, s) > 1e-3
        && other.Count(value => Math.Abs(value) > 1e-9) <= s.Count(value => value != 0)
        && other.Sum(Math.Abs) <= s.Sum(Math.Abs) * (1 + Rounding);

    private static IEnumerable<double[]> ExactFits(double[][] a, double[] y, int most) =>
        from mask in Enumerable.Range(0, 1 << a[0].Length)
        where int.PopCount(mask) <= Math.Min(most, a.Length - 1)
        let fit = Plain.Fit(a, y, [.. Enumerable.Range(0, a[0].Length).Where(column => ((mask >> column) & 1) == 1)])
        where Plain.Norm(Plain.Residual(a, fit, y)) < 1e-9
        select fit;
}
