using HpSparse.Operators;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class DelegationTestsInSingle : DelegationTests<float>;

public sealed class DelegationTestsInDouble : DelegationTests<double>;

/// <summary>An operator or a basis of the caller's, which only delegates, does as well as the built-in one inside it.</summary>
public abstract class DelegationTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Height = 32, Width = 45, Pixels = Height * Width;

    private static readonly double[] Scene = Pictures.Scene(Height, Width);
    private static readonly double[] Scan = Scene.Select((size, i) => Complex.FromPolarCoordinates(size, 0.03 * (i % Width))).Pairs();
    private static readonly AutoOptions Picture = new() { Prior = new() { Form = SignalForm.Picture(Height, Width) } };

    private static SensingOperator<T> Sampler =>
        SensingOperator.Sampling<T>(Pixels, [.. Enumerable.Range(0, Pixels).Where(pixel => pixel % 7 < 4 && pixel / Width != 9).Reverse()]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Samples_are_recognised(bool isComplex)
    {
        SensingOperator<T> a = isComplex ? ComplexOperator.FromReal(Sampler) : Sampler;
        double[] y = a.Measure(isComplex ? Scan : Scene);
        Assert.Equal(Picture.For(a).Run(y), Picture.For(Wrap(a)).Run(y));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 38)]
    [InlineData(4, 1e-6)]
    public void K_space_is_recognised_at_any_scale(int coils, double scale)
    {
        SensingOperator<T> a = KSpace(coils), wrapped = Wrap(a, scale);

        Answer ours = Picture.For(a).Run(a.Measure(Scan)), theirs = Picture.For(wrapped).Run(wrapped.Measure(Scan));

        Assert.Equal(a.Pattern!.Points, Recognise(wrapped)!.Points);
        Assert.InRange(theirs.Error(Scan) / ours.Error(Scan), 0.98, 1.02);
        Assert.InRange(theirs.Result.EstimatedError!.Value / ours.Result.EstimatedError!.Value, 0.9, 1.1);
    }

    [Fact]
    public void Frequencies_in_any_order_are_recognised()
    {
        SensingOperator<T> a = Wrap(ComplexOperator.Fourier<T>(50, [7, 0, 49, 30]));
        SamplingPattern pattern = PatternedOperator<T>.Recognise(new(a), 1, 50).Pattern!;
        Assert.Equal([32, 25, 24, 5, 25], [.. pattern.Points, pattern.Origin!.Value]);
    }

    [Fact]
    public void What_only_begins_like_samples_or_k_space_is_not_taken_for_them()
    {
        static SensingOperator<T> Spoiled(SensingOperator<T> a) =>
            new UserOperator<T>(a) { ClaimsComplex = a.IsComplex, AfterApply = y => y[^1] = T.Abs(y[^1]) + T.Abs(y[^1] - T.Round(y[^1])) };

        Assert.Null(Recognise(Spoiled(Sampler)));
        Assert.Null(Recognise(Spoiled(KSpace(coils: 4))));
        Assert.Null(Recognise(new UserOperator<T>(Sampler, [0, 1, 1])));
        Assert.Null(Recognise(ComplexOperator.FromReal(SensingOperator.Dct<T>(100, Pixels, seed: 1))));
    }

    [Fact]
    public void A_basis_loses_nothing_if_it_is_passed_on_and_little_if_its_bands_are_not()
    {
        SensingOperator<T> camera = SensingOperator.Dct<T>(1024, 64 * 64, seed: 1);
        Basis<T> basis = Basis.Db4<T>(64, 64);
        var s = new T[basis.Length];
        basis.Analyze([.. Pictures.Scene(64, 64).Select(pixel => T.CreateChecked(pixel + 3))], s);
        double[] truth = s.ToDoubles(), y = camera.Compose(basis).Measure(truth);
        Answer Solve(SensingOperator<T> a) => new AutoSolver<T>(a).Run(y);

        Answer ours = Solve(camera.Compose(basis));

        Assert.Equal(ours, Solve(camera.Compose(new UserBasis(basis) { Bands = basis.BandEnds })));
        Assert.Equal(ours, Solve(new Delegating(camera.Compose(basis))));
        Solve(camera.Compose(new UserBasis(basis))).IsNear(truth, 1.06 * ours.Error(truth));
    }

    [Fact]
    public void A_complex_basis_of_the_callers_gives_an_exact_answer()
    {
        var basis = new UserBasis(Basis.Fourier<T>(131));
        SensingOperator<T> a = ComplexOperator.FromReal(SensingOperator.Dct<T>(60, 131, seed: 1)).Compose(basis);
        double[] s = [.. Planted.Signal(131, 5).SelectMany(value => new[] { value, -2 * value })];
        new AutoSolver<T>(a).Run(a.Measure(s)).IsNear(s, 1000 * Numbers.Epsilon<T>());
    }

    [Fact]
    public void Every_composed_operator_names_its_basis()
    {
        Basis<T> basis = Basis.Haar<T>(64);
        SensingOperator<T> dense = SensingOperator.Gaussian<T>(8, 64, seed: 1).Compose(basis);
        Assert.Same(basis, dense.CoefficientBasis);
        Assert.Equal([32, 64, 128], ComplexOperator.FromReal(dense).CoefficientBasis!.BandEnds);
    }

    [Fact]
    public void A_basis_that_would_mislead_a_solver_is_refused()
    {
        SensingOperator<T> a = SensingOperator.Gaussian<T>(8, 64, seed: 1);
        Basis<T> basis = Basis.Haar<T>(64);
        Expect.Refusal("not orthonormal", () => a.Compose(new UserBasis(basis) { Gains = (2, 2) }));
        Expect.Refusal("not orthonormal", () => a.Compose(new UserBasis(basis) { Gains = (2, 0.5) }));
        Expect.Refusal("not orthonormal", () => a.Compose(new UserBasis(basis) { Gains = (double.NaN, 1) }));
        Assert.All<int[]>([[], [0, 64], [32, 32, 64], [16, 32]], bands =>
            Expect.Refusal("rising", () => a.Compose(new UserBasis(basis) { Bands = bands })));
        Expect.Refusal("even", () => a.Compose(new UserBasis(Basis.Fourier<T>(32)) { Bands = [3, 64] }));
        Expect.Refusal("CoefficientBasis has 32", () => new AutoSolver<T>(new Delegating(a, Basis.Haar<T>(32))));
    }

    private static UserOperator<T> Wrap(SensingOperator<T> a, double scale = 1) => new(a, scale) { ClaimsComplex = a.IsComplex };

    private static SamplingPattern? Recognise(SensingOperator<T> a) => PatternedOperator<T>.Recognise(new(a), Height, Width).Pattern;

    private static SensingOperator<T> KSpace(int coils)
    {
        IEnumerable<Complex> maps =
            from coil in Enumerable.Range(0, coils)
            from pixel in Enumerable.Range(0, Pixels)
            let place = (new Complex(pixel % Width, pixel / Width) / Width) - new Complex(0.5, 0.4)
            let offset = place - Complex.FromPolarCoordinates(1, 1.6 * coil)
            select pixel < 2 * Width ? 0 : 1 / (offset * offset);
        return ComplexOperator.KSpace<T>(new(Pictures.Lines(Height, Width), Height, Width), maps.Pairs().To<T>());
    }

    private sealed class Delegating(SensingOperator<T> inner, Basis<T>? basis = null) : SensingOperator<T>(inner.Rows, inner.Columns)
    {
        public override int ScratchLength => inner.ScratchLength;

        public override bool HasOrthonormalRows => inner.HasOrthonormalRows;

        public override Basis<T>? CoefficientBasis => basis ?? inner.CoefficientBasis;

        protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) => inner.Apply(x, y, scratch);

        protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch) => inner.ApplyAdjoint(y, x, scratch);
    }

    private sealed class UserBasis(Basis<T> inner) : Basis<T>(inner.Length)
    {
        public IReadOnlyList<int>? Bands { get; init; }

        /// <summary>Mistakes of scale, made in the first entry alone.</summary>
        public (double Synthesis, double Analysis) Gains { get; init; } = (1, 1);

        public override int ScratchLength => inner.ScratchLength;

        public override bool IsComplex => inner.IsComplex;

        public override IReadOnlyList<int> BandEnds => Bands ?? base.BandEnds;

        protected override void SynthesizeCore(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch)
        {
            T[] scaled = [.. coefficients];
            scaled[0] *= T.CreateChecked(Gains.Synthesis);
            inner.Synthesize(scaled, signal, scratch);
        }

        protected override void AnalyzeCore(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch)
        {
            inner.Analyze(signal, coefficients, scratch);
            coefficients[0] *= T.CreateChecked(Gains.Analysis);
        }
    }
}
