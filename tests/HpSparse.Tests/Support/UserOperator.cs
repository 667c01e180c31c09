namespace HpSparse.Tests.Support;

/// <summary>An operator as a user would write it: some rows of another, each any number of times, with one scale.</summary>
internal sealed class UserOperator<T>(SensingOperator<T> inner, int[] rows, double scale = 1) : SensingOperator<T>(rows.Length,
    inner.Columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T _scale = T.CreateTruncating(scale);

    public UserOperator(SensingOperator<T> inner, double scale = 1)
        : this(inner, [.. Enumerable.Range(0, inner.Rows)], scale)
    {
    }

    public override int ScratchLength => inner.Rows + inner.ScratchLength;

    public bool ClaimsOrthonormalRows { get; init; }

    public bool ClaimsComplex { get; init; }

    public override bool IsComplex => ClaimsComplex;

    public override bool HasOrthonormalRows => ClaimsOrthonormalRows;

    /// <summary>A mistake made at the end of each forward product.</summary>
    public Action<Span<T>>? AfterApply { get; init; }

    /// <summary>A mistake made at the end of each adjoint product.</summary>
    public Action<Span<T>>? AfterAdjoint { get; init; }

    /// <summary>The mistake of adding to scratch that was never cleared.</summary>
    public bool TrustsScratch { get; init; }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        inner.Apply(x, scratch[..inner.Rows], scratch[inner.Rows..]);
        for (int i = 0; i < rows.Length; i++)
        {
            y[i] = _scale * scratch[rows[i]];
        }

        AfterApply?.Invoke(y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        if (!TrustsScratch)
        {
            scratch[..inner.Rows].Clear();
        }

        for (int i = 0; i < rows.Length; i++)
        {
            scratch[rows[i]] += _scale * y[i];
        }

        inner.ApplyAdjoint(scratch[..inner.Rows], x, scratch[inner.Rows..]);
        AfterAdjoint?.Invoke(x);
    }
}
