using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class InterruptionTestsInSingle : InterruptionTests<float>;

public sealed class InterruptionTestsInDouble : InterruptionTests<double>;

/// <summary>A method, whether the rows are orthonormal, and the noise.</summary>
public sealed class InterruptedSolves : TheoryData<Method, bool, double>
{
    public InterruptedSolves()
    {
        foreach (Method method in new[] { Method.Auto, Method.Omp, Method.Zap })
        {
            Add(method, true, 0);
            Add(method, false, 0);
            Add(method, false, 0.01);
        }
    }
}

/// <summary>What happens at one product of a solve, wherever in the solve that is.</summary>
public abstract class InterruptionTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A step ends, and the residual is measured.</summary>
    private const int MostProductsAfterALimit = 8;

    /// <summary>The last step of a pursuit, and the refining and measuring of its answer.</summary>
    private const int ClosingProducts = 5;

    [Theory]
    [ClassData(typeof(InterruptedSolves))]
    public void A_limit_ends_every_stage_at_once_and_is_reported(Method method, bool orthonormal, double noise)
    {
        var run = new Tripwire(method, orthonormal, noise);
        foreach (int product in run.Places)
        {
            using var source = new CancellationTokenSource();

            Answer answer = run.Solve(product, _ => source.Cancel(), source.Token);

            Assert.InRange(run.Products - product, 0, MostProductsAfterALimit);
            bool hadEnded = run.Total - product <= ClosingProducts && answer == run.Sound;
            Assert.True(answer.Status == SolveStatus.Cancelled || hadEnded, $"Cancelled at {product} of {run.Total}: {answer.Result}.");
        }
    }

    [Theory]
    [ClassData(typeof(InterruptedSolves))]
    public void A_NaN_reaches_neither_the_output_nor_the_next_call(Method method, bool orthonormal, double noise)
    {
        var run = new Tripwire(method, orthonormal, noise);
        foreach (int product in run.Places.Where((_, i) => i % 3 == 0))
        {
            Answer spoilt = run.Solve(product, output => output.Fill(T.NaN));

            Assert.True(
                !spoilt.Result.IsSolved || spoilt.Error(run.Sound.Estimate) < 0.05, $"NaN at {product}: {spoilt.Result}.");
            Assert.Equal(run.Sound, run.Solve(0, _ => { }));
        }
    }

    /// <summary>A problem on an operator that counts its products, and does something at one of them.</summary>
    private sealed class Tripwire
    {
        private readonly SparseSolver<T> _solver;
        private readonly double[] _y;
        private (int Product, Action<Span<T>>? Act) _trip;

        public Tripwire(Method method, bool orthonormal, double noise)
        {
            // The second is spiky, so the default solver tries its starts; equal values call for the l1 certificate.
            SensingOperator<T> inner = orthonormal ? LargeOperators.Orthonormal<T>() : LargeOperators.Sparse<T>();
            var a = new UserOperator<T>(inner) { ClaimsOrthonormalRows = orthonormal, AfterApply = Count, AfterAdjoint = Count };
            _solver = (method.Refitting() with { Concurrency = 1, MaxIterations = method is Method.Zap ? 30 : null }).For(a);
            _y = inner.Measure(Structured.Ones(a.Columns, 6, seed: 1), noise);
            Sound = Solve(0, _ => { });
            Total = Products;
        }

        public Answer Sound { get; }

        public int Total { get; }

        public int Products { get; private set; }

        /// <summary>Spread over the solve, and closer towards its end, where the stages are short.</summary>
        public IEnumerable<int> Places =>
            Enumerable.Range(0, 24).Select(i => Total - (int)((Total - 1) * Math.Pow(i / 23.0, 2))).Distinct();

        public Answer Solve(int product, Action<Span<T>> act, CancellationToken token = default)
        {
            _trip = (product, act);
            Products = 0;
            return _solver.Run(_y, new() { CancellationToken = token });
        }

        private void Count(Span<T> output)
        {
            if (++Products == _trip.Product)
            {
                _trip.Act!(output);
            }
        }
    }
}
