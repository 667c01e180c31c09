using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Reference;
using HpSparse.Solvers.Projection;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class QuickFactorTestsInSingle : QuickFactorTests<float>;

public sealed class QuickFactorTestsInDouble : QuickFactorTests<double>;

/// <summary>The factorisations for well-conditioned matrices, and the projector that reads a fraction of Q.</summary>
public abstract class QuickFactorTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Wide = Planted.Gaussian(53, 131);

    [Fact]
    public void Only_well_conditioned_matrices_take_the_quick_ways()
    {
        // Each row of the last is far from those before it, yet together they are all but dependent.
        double[][] hidden = Plain.Build(40, 90, (row, column) => column == row ? 1 : column == row - 1 ? -1.3 : 0);
        double[][][] refused = [Planted.Conditioned(53, 131, 100), [.. Wide, Wide[0]], [.. Wide, new double[131]], hidden];

        Assert.NotNull(SingularBasis<T>.TryQuickly(Wide.ToMatrix<T>(), null, null));
        Assert.NotNull(PlainRowBasis<T>.Try(Wide.ToMatrix<T>(), null));
        Assert.All(refused, a => Assert.Null(SingularBasis<T>.TryQuickly(a.ToMatrix<T>(), null, null)));
        Assert.All(refused, a => Assert.Null(PlainRowBasis<T>.Try(a.ToMatrix<T>(), null)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Settling_gives_the_shortest_solution_and_measuring_undoes_it(bool quickly)
    {
        var problem = new Problem<T>(Wide, 9);
        (ColumnProjector<T> projector, ProjectionState<T> state, int exponent) = Load(problem, quickly);
        Span<T> s = new Buffer<T>(131).Padded, y = new T[53];

        projector.Settle(s, state, default);
        projector.Measure(s, y, state);

        double[] shortest = Plain.Multiply(new SingularValues(problem.A).PseudoInverse(), problem.Y);
        Expect.Close<T>(shortest.Times(Math.ScaleB(1, -exponent)), s[..131], 200 * Numbers.Epsilon<T>());
        Expect.Close<T>(problem.Y.Times(Math.ScaleB(1, -exponent)), y, 1e-4);
    }

    [Theory]
    [InlineData(-0.1)]
    [InlineData(-1.9)]
    public void Anticipated_projections_converge_to_rounding_whatever_they_carry(double echo)
    {
        // With the truth for s, the mix has the truth as its fixed point. A large echo would let the image drift.
        var problem = new Problem<T>(Wide, 9);
        (ColumnProjector<T> projector, ProjectionState<T> state, int exponent) = Load(problem, quickly: true);
        T[] s = problem.Signal.Times(Math.ScaleB(1, -exponent)).To<T>();
        Span<T> point = new Buffer<T>(131).Padded;
        for (int step = 0; step < 30; step++)
        {
            Mix mix = step == 0 ? default : new(1 - echo, echo, 0);
            Vectors<T>.Axpby(Real<T>.From(mix.S), s, Real<T>.From(mix.R), point);
            projector.Anticipate(mix, s, state);
            projector.Project(point, state, default);
        }

        double rounding = 100 * Numbers.Epsilon<T>() * Math.Max(1, Scaling<T>.Norm(point));
        projector.Project(point, state, default);
        Assert.InRange(Scaling<T>.Norm(state.Gap.Span), 0, rounding);
    }

    private static (ColumnProjector<T>, ProjectionState<T>, int Exponent) Load(Problem<T> problem, bool quickly)
    {
        Matrix<T> a = problem.A.ToMatrix<T>();
        var projector =
            new ColumnProjector<T>(quickly ? SingularBasis<T>.TryQuickly(a, null, null)! : SingularBasis<T>.Of(a, null, null), null);
        ProjectionState<T> state = projector.CreateState(alone: true);
        return (projector, state, projector.Load(problem.Y.To<T>(), state));
    }
}
