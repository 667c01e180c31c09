using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;

namespace HpSparse.Solvers.Engine;

/// <summary>Checks the spans of a solve or a batch.</summary>
internal static class SpanGuard
{
    private const string Each = "one for each measurement";

    public static void Validate<T>(ReadOnlySpan<T> y, Span<T> s, int rows, int columns)
    {
        Guard.Length(y.Length, rows, nameof(y), "one for each row of the operator");
        Guard.Length(s.Length, columns, nameof(s), "one for each column of the operator");
        Guard.Apart(y, s, nameof(y), nameof(s));
    }

    /// <summary>Checks what a call declares and where it wants more results, beside the y and the s of one of its problems.</summary>
    public static void Validate<T>(
        in SolveControl<T> control, SolverOptions options, ReadOnlySpan<T> y, ReadOnlySpan<T> s, int problems, bool isComplex)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (control.DeclaresDamage || !control.Outliers.IsEmpty)
        {
            ValidateDamage(control, options, s, y.Length / (isComplex ? 2 : 1), problems);
        }

        ValidateMoments(control.Deviation.Span, nameof(control.Deviation), options, y, s, problems);
        ValidateMoments(control.Probability.Span, nameof(control.Probability), options, y, s, problems);
        Guard.Apart<T>(control.Deviation.Span, control.Probability.Span, nameof(control.Deviation), nameof(control.Probability));
    }

    public static void Validate<T>(ReadOnlySpan2D<T> y, Span2D<T> s, int results, int rows, int columns)
    {
        if (y.Height > 0 && y.Width != rows)
        {
            string hint = y.Height == rows ? " Its transpose would fit." : "";
            throw new ArgumentException(
                $"y is {y.Height}x{y.Width}; it must hold one problem in each row, {rows} entries wide.{hint}", nameof(y));
        }

        if (s.Height != y.Height || (s.Height > 0 && s.Width != columns))
        {
            throw new ArgumentException(
                $"s is {s.Height}x{s.Width}; it must be {y.Height}x{columns}, one row for each problem.", nameof(s));
        }

        Guard.Length(results, y.Height, nameof(results), "one for each problem");

        // Both sets of rows rise through memory, so one merge finds any overlap and still allows slices side by side.
        for (int i = 0, j = 0; i < y.Height && j < s.Height;)
        {
            ReadOnlySpan<T> measurements = y.GetRowSpan(i), estimate = s.GetRowSpan(j);
            Guard.Apart(measurements, estimate, nameof(y), nameof(s));
            bool before = Unsafe.IsAddressLessThan(in MemoryMarshal.GetReference(measurements), in MemoryMarshal.GetReference(estimate));
            (i, j) = before ? (i + 1, j) : (i, j + 1);
        }
    }

    private static void ValidateDamage<T>(in SolveControl<T> control, SolverOptions options, ReadOnlySpan<T> s, int rows, int problems)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const string Fault = "is set; it must be left out for this solver, which has no model of that.";
        if (!control.Weights.IsEmpty && options is not (AutoOptions or OmpOptions))
        {
            throw Guard.Refusal(nameof(control.Weights), Fault, nameof(AutoSolver), nameof(OmpSolver<>));
        }

        if (options is not AutoOptions && (control.AllowOutliers || control.ClipLevel is not null))
        {
            string name = control.AllowOutliers ? nameof(control.AllowOutliers) : nameof(control.ClipLevel);
            throw Guard.Refusal(name, Fault, nameof(AutoSolver));
        }

        int all = (int)Math.Min(int.MaxValue, (long)problems * rows);
        ReadOnlySpan<T> weights = control.Weights.Span;
        Guard.Positive(control.ClipLevel, nameof(control.ClipLevel));
        Guard.Length(weights.Length, weights.IsEmpty || weights.Length == rows ? weights.Length : all, nameof(control.Weights), Each);
        Guard.Apart(s, weights, nameof(s), nameof(control.Weights));
        Guard.Apart(control.Deviation.Span, weights, nameof(control.Deviation), nameof(control.Weights));
        Guard.Apart(control.Probability.Span, weights, nameof(control.Probability), nameof(control.Weights));
        if (!control.Outliers.IsEmpty)
        {
            Guard.Range(control.AllowOutliers, "set", $"left out unless {nameof(control.AllowOutliers)} is", nameof(control.Outliers));
            Guard.Length(control.Outliers.Length, all, nameof(control.Outliers), Each);
        }
    }

    private static void ValidateMoments<T>(
        ReadOnlySpan<T> moments, string name, SolverOptions options, ReadOnlySpan<T> y, ReadOnlySpan<T> s, int problems)
    {
        if (moments.IsEmpty)
        {
            return;
        }

        if (options is not AutoOptions auto)
        {
            throw Guard.Refusal(name, "is set; it must be left out for this solver, which has no posterior.", nameof(AutoSolver));
        }

        Guard.Range(auto.Prior?.Form is null, "set", "left out for a picture or a recording, which has no sparse part", name);
        Guard.Length(moments.Length, (int)Math.Min(int.MaxValue, (long)problems * s.Length), name, "one for each entry of s");
        Guard.Apart(y, moments, nameof(y), name);
        Guard.Apart(s, moments, nameof(s), name);
    }
}
