using HpSparse.Frames;
using HpSparse.Memory;
using HpSparse.Solvers.Filling;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>What each stage of a fill is there for.</summary>
public sealed class FillStageTests
{
    [Theory]
    [InlineData(0.9, 0)]
    [InlineData(0.5, 0.75)]
    [InlineData(0.001, 1)]
    public void A_candidate_counts_as_far_as_its_gain_is_beyond_doubt(double miss, double weight)
    {
        double[] sizes = [1, 1, Math.Sqrt(miss)], weights = new double[3];
        var products = new Matrix<double>(4, 9);
        for (int group = 0; group < products.Rows; group++)
        {
            sizes.SelectMany(one => sizes.Select(other => one * other)).ToArray().CopyTo(products[group]);
        }

        Assert.Equal(miss, new Mixing(3).Weigh(products, [1, 1, 1, 1], weights), 1e-9);
        Expect.Close<double>([1 - weight, 0, weight], weights, 1e-9);
    }

    [Fact]
    public void Classical_fills_that_take_turns_to_win_count_alike()
    {
        var products = new Matrix<double>(2, 4);
        ((double[])[1, 0, 0, 9]).CopyTo(products[0]);
        ((double[])[9, 0, 0, 1]).CopyTo(products[1]);
        double[] weights = new double[2];

        new Mixing(2).Weigh(products, [1, 1], weights);

        Expect.Close<double>([0.5, 0.5], weights, 1e-9);
    }

    [Fact]
    public void A_clipped_sample_gets_the_mean_of_what_lies_beyond_the_level()
    {
        Window window = WindowOf([1, 0, -1], width: 3, i => i == 1 ? Entry.Known : Entry.Clipped, clipLevel: 1);
        var censoring = new Censoring(3);
        double[] s = [1, 0.5, -3];

        censoring.Load(window);
        censoring.Impute(s, error: 0.01);

        Expect.Close<double>([1 + (0.1 * Math.Sqrt(2 / Math.PI)), 0.5, -3], s, 1e-4);
    }

    [Fact]
    public void A_lower_level_judges_the_clipped_samples_by_their_shortfall_alone()
    {
        double[] wave = [.. Enumerable.Range(0, 200).Select(t => Math.Clamp(1.2 * Math.Sin(t / 5.0), -1, 1))];
        Window window = WindowOf(wave, 200, t => Math.Abs(wave[t]) == 1 ? Entry.Clipped : Entry.Known, clipLevel: 1);
        Entry[] before = window.Entries.ToArray();

        Assert.True(new Imitation(window, 200).TryHoldOut(fold: 0));

        Assert.Equal(Enumerable.Range(0, 200).Where(t => Math.Abs(wave[t]) >= window.FoldClipLevel), window.HeldOut.ToArray());
        Assert.InRange(window.FoldClipLevel, 0.8, 0.95);
        Expect.Close<double>([-0.05, 0, 0.05], [window.Miss(8, 0.95), window.Miss(8, 3), window.Miss(23, -0.95)], 1e-12);
        window.Restore();
        Assert.Equal(before, window.Entries.ToArray());
    }

    [Theory]
    [InlineData(0, 60, 30, 31, 60, 1)]
    [InlineData(20, 26, 30, 39, 6, 9)]
    [InlineData(0, 60, 0, 5, 60, 5)]
    public void Copies_have_the_shape_of_the_gap(int top, int bottom, int left, int right, int rows, int columns)
    {
        bool IsLost(int i) => i / 60 >= top && i / 60 < bottom && i % 60 >= left && i % 60 < right;
        Window window = WindowOf(new double[3600], 60, i => IsLost(i) ? Entry.Lost : Entry.Known);
        var imitation = new Imitation(window, 3600);

        imitation.TryHoldOut(fold: 0);

        int[] first = [.. window.HeldOut.ToArray().Where(i => imitation.Groups[i] == 0)];
        Assert.Equal((rows, columns), (first.DistinctBy(i => i / 60).Count(), first.DistinctBy(i => i % 60).Count()));
        Assert.True(left > 0 || first.Min() == right);
    }

    [Fact]
    public void Where_two_scratches_cross_there_is_no_hole()
    {
        Window window = WindowOf(new double[3600], 60, i => i / 60 == 30 || i % 60 == 30 ? Entry.Lost : Entry.Known);
        (Extent rows, Extent columns) = Extent.Of(window, (30 * 60) + 30);
        Assert.Equal((2, 2), (rows.Length, columns.Length));
    }

    [Fact]
    public void Short_time_spectra_do_not_draw_the_ends_to_the_mean()
    {
        double[] ramp = [.. Enumerable.Range(0, 200).Select(t => t / 100.0)], s = new double[200];
        new GaborFrame<double>(32, parts: 1).Denoise(ramp, level: 0.01, s);
        Expect.Close<double>(ramp, s, 0.04);
    }

    private static Window WindowOf(double[] values, int width, Func<int, Entry> entry, double clipLevel = double.PositiveInfinity)
    {
        var window = new Window(values.Length, planes: 1) { Region = Regions.Whole(0, values.Length / width, width) };
        values.CopyTo(window.Values);
        Enumerable.Range(0, values.Length).Select(entry).ToArray().CopyTo(window.Entries);
        window.Survey();
        window.Normalise(clipLevel, centres: false);
        return window;
    }
}
