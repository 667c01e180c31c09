namespace HpSparse;

/// <summary>What the solvers that take one row at a time share.</summary>
public abstract record LmsFamilyOptions : AttractionOptions
{
    private protected LmsFamilyOptions()
    {
    }

    /// <summary>μ, above 0: the step size. By default well inside the range in which every row's step is stable.</summary>
    public double? Mu { get; init; }

    /// <summary>
    /// Whether the tolerance judges each row's step, as in the paper, rather than a whole pass over the rows.
    /// One row that happens to fit can then end a solve that is far from done.
    /// </summary>
    public bool JudgeEachRow { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Guard.Positive(Mu);
    }
}
