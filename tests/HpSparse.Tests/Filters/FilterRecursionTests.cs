using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Filters;

/// <summary>
/// Options that are set give the paper's recursions. The runs are short, because g jumps at zero and long ones are chaotic.
/// </summary>
public class FilterRecursionTests
{
    private const double Alpha = 8;

    public static TheoryData<int, Attractor, double> Cases { get; } = new()
    {
        { 1, Attractor.PiecewiseLinear, 1e-4 },
        { 7, Attractor.Exponential, 1e-4 },
        { 37, Attractor.PiecewiseLinear, 0 },
        { 37, Attractor.Rational, 1e-4 },
        { 64, Attractor.PiecewiseLinear, 1e-4 },
        { 83, Attractor.Exponential, 1e-4 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Lms_follows_the_reference(int length, Attractor attractor, double kappa)
    {
        var options = new LmsFilterOptions { Mu = 0.2 / length, Alpha = Alpha, Kappa = kappa, Attractor = attractor };
        Compare(new LmsFilter<double>(length, options), Twin(length, options));
        Compare(new LmsFilter<float>(length, options), Twin(length, options));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Nlms_follows_the_reference(int length, Attractor attractor, double kappa)
    {
        var options = new NlmsFilterOptions { Mu = 0.5, Beta = 0.3, Alpha = Alpha, Kappa = kappa, Attractor = attractor };
        Compare(new NlmsFilter<double>(length, options), Twin(length, options, options.Beta));
        Compare(new NlmsFilter<float>(length, options), Twin(length, options, options.Beta));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void EfwLms_follows_the_reference(int length, Attractor attractor, double kappa)
    {
        foreach (int window in (int[])[1, 2, 4, 9])
        {
            var options = new EfwLmsFilterOptions
            {
                Mu = 0.05 / length,
                Window = window,
                Forgetting = 0.7,
                Alpha = Alpha,
                Kappa = kappa,
                Attractor = attractor,
            };
            Compare(new EfwLmsFilter<double>(length, options), Twin(length, options, null, window, 0.7));
            Compare(new EfwLmsFilter<float>(length, options), Twin(length, options, null, window, 0.7));
        }
    }

    [Fact]
    public void A_kappa_of_zero_needs_no_alpha_to_give_plain_lms()
    {
        var options = new LmsFilterOptions { Mu = 0.01, Kappa = 0 };
        Compare(new LmsFilter<double>(37, options), Twin(37, options));
    }

    [Fact]
    public void Nlms_with_no_beta_at_all_passes_over_silence()
    {
        var filter = new NlmsFilter<double>(2, new() { Mu = 1, Beta = 0, Kappa = 0 });
        Assert.Equal([5, 6], filter.Run([0, 2], [5, 6]));
        Assert.Equal([3, 0], filter.Weights.ToArray());
    }

    private static ReferenceFilter Twin(
        int length, AdaptiveFilterOptions options, double? beta = null, int window = 1, double forgetting = 1) => new(length)
        {
            Mu = options.Mu!.Value,
            Alpha = Alpha,
            Kappa = options.Kappa!.Value,
            Attractor = Enum.Parse<ReferenceFilter.Shape>(options.Attractor.ToString()),
            Beta = beta,
            Window = window,
            Forgetting = forgetting,
        };

    /// <summary>Samples wrap the delay line twice, then alternate at random with whole rows.</summary>
    private static void Compare<T>(AdaptiveFilter<T> filter, ReferenceFilter reference)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(filter.Length);
        double tolerance = 100 * Numbers.Epsilon<T>();
        for (int n = 0; n < 260; n++)
        {
            T[] values = random.Gaussians(filter.Length + 1).To<T>();
            double[] exact = values.ToDoubles();
            bool isRow = n > 200 && random.Next(2) == 0;
            double expected = isRow ? reference.ProcessRow(exact[1..], exact[0]) : reference.Process(exact[1], exact[0]);
            T error = isRow ? filter.ProcessRow(values.AsSpan(1), values[0]) : filter.Process(values[1], values[0]);
            Expect.Close(expected, double.CreateTruncating(error), tolerance);
        }

        Expect.Close(reference.Weights, filter.Weights, tolerance);
    }
}
