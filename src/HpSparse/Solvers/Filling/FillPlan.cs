using HpSparse.Frames;
using HpSparse.Memory;

namespace HpSparse.Solvers.Filling;

/// <summary>What a <see cref="GapFiller{T}"/> prepares: where the gaps are, the windows around them, and what may fill those.</summary>
internal sealed class FillPlan
{
    /// <summary>The lengths of the stretches in which a recording may be made of tones.</summary>
    private static readonly int[] Atoms = [32, 256, 1024, 4096];

    public FillPlan(SignalForm form, ReadOnlySpan<bool> isKnown, int parts, AutoOptions options)
    {
        (Form, Parts, Options) = (form, parts, options);
        Gaps = new GapPattern[form.Signals];
        bool[] gathered = new bool[form.Stride == 1 ? 0 : form.Width];
        for (int signal = 0; signal < form.Signals; signal++)
        {
            for (int t = 0; t < gathered.Length; t++)
            {
                gathered[t] = isKnown[form.IndexOf(signal, t)];
            }

            ReadOnlySpan<bool> own = form.Stride == 1 ? isKnown.Slice(form.IndexOf(signal, 0), isKnown.Length / form.Signals) : gathered;
            RequireKnown(own, signal, nameof(isKnown));
            Gaps[signal] = new GapPattern(own);
        }

        Everywhere = form.IsPicture ? [.. Regions.OfPicture(form.Height, form.Width, form.Colours, isKnown)] : Stretches(coversAll: true);
        NearGaps = Array.FindAll(form.IsPicture ? Everywhere : Stretches(coversAll: false), HasGaps);
        Capacity = Everywhere.Concat(NearGaps).Max(region => region.Area) * Planes;
    }

    public SignalForm Form { get; }

    /// <summary>2 if the samples are complex.</summary>
    public int Parts { get; }

    public int Planes => Parts * Form.Colours;

    public AutoOptions Options { get; }

    /// <summary>Those of each signal.</summary>
    public GapPattern[] Gaps { get; }

    public Region[] NearGaps { get; }

    /// <summary>For a call that may find clipped samples anywhere.</summary>
    public Region[] Everywhere { get; }

    /// <summary>The most entries of a window.</summary>
    public int Capacity { get; }

    public bool IsGap(int index) => Form.PlaceOf(index) is var (signal, sample) && Gaps[signal].Contains(sample);

    /// <summary>The first two are the classical fills. The first is the answer where nothing can be held out.</summary>
    public Candidate[] CreateCandidates()
    {
        int height = Everywhere[0].Rows.Length, width = Capacity / Planes / height, longest = Math.Max(height, width);
        var vectors = new Matrix<double>(3, Capacity);
        var censoring = new Censoring(Capacity);
        var block = new PredictionBlock(Capacity, longest);
        return height == 1
            ? [Lines(isDown: false), Curve(interpolates: true), Curve(interpolates: false), .. Predictions(isDown: false), .. Frames()]
            : [.. Surfaces(), .. Frames(), .. Along(isDown: false), .. Along(isDown: true)];

        Candidate Lines(bool isDown) => new Spline(longest, isDown);

        Candidate[] Along(bool isDown) => [Lines(isDown), .. Predictions(isDown)];

        Candidate Curve(bool interpolates) => new SmoothingSpline(longest, interpolates);

        Candidate[] Surfaces()
        {
            var grid = new Multigrid(height, width);
            var planes = new Matrix<double>(3, height * width);
            return [new SmoothSurface(grid, planes, power: 1), new SmoothSurface(grid, planes, power: 2)];
        }

        IEnumerable<Candidate> Predictions(bool isDown)
        {
            for (int reach = LinearPrediction.FirstReach; reach < 2L * (isDown ? height : width); reach *= LinearPrediction.Ratio)
            {
                yield return new LinearPrediction(block, isDown, reach) { Continues = height > 1 || reach > LinearPrediction.FirstReach };
            }
        }

        IEnumerable<Candidate> Frames() => height == 1 && Form.HasOffset
            ? from atom in Atoms
              where atom <= 2 * width
              select new FrameFill(new GaborFrame<double>(atom, Parts), vectors, censoring, Options.Tolerance)
              {
                  ShortestWindow = atom / 2,
                  IsForClipping = atom == Atoms[^1],
              }
            : Form.CreateFrames<double>(height, width, Parts, leavesStreaks: false, Options.Workers).Select((frame, place) =>
                new FrameFill(frame, vectors, censoring, Options.Tolerance) { Continues = place > 0 });
    }

    private void RequireKnown(ReadOnlySpan<bool> isKnown, int signal, string name)
    {
        for (int colour = 0; colour < Form.Colours; colour++)
        {
            int first = colour;
            while (first < isKnown.Length && !isKnown[first])
            {
                first += Form.Colours;
            }

            string where = Form.Signals > 1 ? $" in recording {signal}" : Form.Colours > 1 ? $" in colour {colour}" : "";
            Guard.Range(first < isKnown.Length, $"false everywhere{where}", "true somewhere", name);
        }
    }

    /// <summary>Tones decay from the first sample on, so they are taken whole.</summary>
    private Region[] Stretches(bool coversAll) =>
    [
        .. Gaps.SelectMany((gaps, signal) => Form.HasOffset
            ? Regions.OfRecording(signal, Form.Width, gaps, coversAll)
            : [Regions.Whole(signal, Form.Height, Form.Width)]),
    ];

    private bool HasGaps(Region region) => Enumerable.Range(region.CoreRows.Start, region.CoreRows.Length).Any(row =>
    {
        GapPattern gaps = Gaps[region.Signal];
        int run = gaps.FirstFrom(((row * Form.Width) + region.CoreColumns.Start) * Form.Colours);
        return run < gaps.Count && gaps[run].Start < ((row * Form.Width) + region.CoreColumns.End) * Form.Colours;
    });
}
