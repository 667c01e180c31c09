using CsCheck;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class PropertyTestsInSingle : PropertyTests<float>;

public sealed class PropertyTestsInDouble : PropertyTests<double>;

/// <summary>Symmetries of the problem that every solver must keep, on generated shapes and signals.</summary>
public abstract class PropertyTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Gen<(int Rows, int Columns, int Seed)> Shapes =
        Gen.Select(Gen.Int[30, 45], Gen.Int[46, 90], Gen.Int[0, 1 << 20]);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Scaling_by_a_power_of_two_or_changing_sign_keeps_the_bits(Method method) =>
        Draws.Check(Gen.Select(Shapes, Gen.Int[-60, 60], Gen.Bool), draw =>
    {
        Problem<T> problem = Create(draw.Item1, noise: 0.003);
        SparseSolver<T> solver = problem.Prepare(method.Defaults());
        double factor = Math.ScaleB(draw.Item3 ? -1 : 1, draw.Item2);

        Assert.Equal(solver.Run(problem.Y).Estimate.Times(factor), solver.Run(problem.Y.Times(factor)).Estimate);
    });

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Any_units_of_the_matrix_and_the_measurements_give_the_same_signal(Method method) =>
        Draws.Check(Gen.Select(Shapes, Gen.Double[-9, 9], Gen.Double[-9, 9]), draw =>
    {
        Problem<T> problem = Create(draw.Item1);
        double matrix = Math.Pow(10, draw.Item2), measurements = Math.Pow(10, draw.Item3);

        Answer scaled = method.Defaults().For(problem.A.Scaled((_, _) => matrix).ToDense<T>()).Run(problem.Y.Times(measurements));

        scaled.IsNear(problem.Solve(method.Defaults()).Estimate.Times(measurements / matrix), 2e-4);
    });

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Reordering_and_negating_columns_does_the_same_to_the_signal(Method method) => Draws.Check(Shapes, shape =>
    {
        Problem<T> problem = Create(shape);
        int[] order = [.. Enumerable.Range(0, shape.Columns)];
        new Random(shape.Seed).Shuffle(order);
        double[] Move(double[] row) => Array.ConvertAll(order, column => column % 2 == 0 ? row[column] : -row[column]);

        Answer moved = method.Defaults().For(Array.ConvertAll(problem.A, Move).ToDense<T>()).Run(problem.Y);

        moved.IsNear(Move(problem.Solve(method.Defaults()).Estimate), 2e-4);
    });

    [Fact]
    public void Every_estimate_of_Zap_satisfies_the_measurements() =>
        Draws.Check(Gen.Select(Shapes, Gen.Int[0, 300], Gen.Enum<Attractor>()), draw =>
    {
        Problem<T> problem = Create(draw.Item1, noise: 0.05);

        Answer answer = problem.Solve(new ZapOptions { MaxIterations = draw.Item2, Attractor = draw.Item3 });

        Expect.Close<double>(problem.Y, Plain.Multiply(problem.A, answer.Estimate), 50 * Numbers.Epsilon<T>());
    });

    private static Problem<T> Create((int Rows, int Columns, int Seed) shape, double noise = 0) =>
        new(Planted.Gaussian(shape.Rows, shape.Columns, shape.Seed), 3, noise, shape.Seed);
}
