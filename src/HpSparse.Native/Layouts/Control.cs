using HpSparse.Native.Boundary;

namespace HpSparse.Native.Layouts;

/// <summary><c>hpsparse_control</c></summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Control
{
    public nuint Size;
    public double* TimeLimit;
    public nint Token;
    public Numbers Weights;
    public Numbers Deviation;
    public Numbers Probability;
    public Numbers Outliers;
    public double ClipLevel;
    public int AllowOutliers;
    public int WarmStart;

    private readonly TimeSpan? Duration => TimeLimit is null ? null : *TimeLimit switch
    {
        >= int.MaxValue => null,
        >= 0 and var seconds => TimeSpan.FromSeconds(seconds),
        var seconds => throw new ArgumentException($"time_limit is {seconds}; it must be at least 0 seconds."),
    };

    /// <summary>It is valid until <paramref name="call"/> serves another.</summary>
    public readonly SolveControl<T> ToControl<T>(CallMemory<T> call)
        where T : unmanaged, IFloatingPointIeee754<T> => new()
        {
            TimeLimit = Duration,
            CancellationToken = Token == 0 ? default : Handles.Get<CancellationTokenSource>(Token).Token,
            Weights = call.Weights.Show(Weights, nameof(Weights)),
            Deviation = call.Deviation.Show(Deviation, nameof(Deviation)),
            Probability = call.Probability.Show(Probability, nameof(Probability)),
            Outliers = call.Outliers.Show(Outliers, nameof(Outliers)),
            ClipLevel = ClipLevel == 0 ? null : ClipLevel,
            AllowOutliers = AllowOutliers != 0,
            WarmStart = WarmStart != 0,
        };

    public readonly ToneControl ToToneControl()
    {
        SolveControl<double> all = ToControl(new CallMemory<double>());
        bool hasMore = !(all.Weights.IsEmpty && all.Deviation.IsEmpty && all.Probability.IsEmpty && all.Outliers.IsEmpty)
            || all.ClipLevel is not null || all.AllowOutliers || all.WarmStart;
        Require.Unset(hasMore, "A member of the control", "for tones, unless it is time_limit or token");
        return new() { TimeLimit = all.TimeLimit, CancellationToken = all.CancellationToken };
    }
}
