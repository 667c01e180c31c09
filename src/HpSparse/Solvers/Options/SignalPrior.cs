using HpSparse.Bases;

namespace HpSparse;

/// <summary>What is known of a signal beyond its being sparse. Each such fact lets the default solver recover more entries.</summary>
public sealed record SignalPrior
{
    /// <summary>
    /// Whether no entry is below zero. No estimate then has one, whatever its status. It needs real unknowns and no basis.
    /// </summary>
    public bool NonNegative { get; init; }

    /// <summary>One label for each unknown. Unknowns with the same label are zero together. The solver copies the list.</summary>
    public IReadOnlyList<int>? Groups { get; init; }

    /// <summary>
    /// B, at least 1: how many signals share one support. One solve then takes their measurements one after another, B·M in all, and
    /// gives their estimates one after another. <see cref="SparseSolver{T}.Rows"/> and <see cref="SparseSolver{T}.Columns"/> count all.
    /// </summary>
    public int JointSignals { get; init; } = 1;

    /// <summary>
    /// That the signal is a picture or a recording, and not sparse itself. It needs no basis, and goes with neither
    /// <see cref="Groups"/>, <see cref="JointSignals"/> nor <see cref="AutoOptions.Sparsity"/>.
    /// </summary>
    public SignalForm? Form { get; init; }

    internal void Check(CoefficientLayout layout)
    {
        Guard.Range(!(NonNegative && layout.IsComplex), "set", "left out for complex unknowns, which have no sign", nameof(NonNegative));
        Guard.Range(
            !(NonNegative && layout.HasBands), "set", "left out with a basis, whose coefficients take either sign", nameof(NonNegative));
        if (Form is not null)
        {
            Guard.Range(
                Groups is null && JointSignals == 1 && !layout.HasBands,
                "set",
                "left out with groups, joint signals or a basis",
                nameof(Form));
            Guard.Length(Form.Height * Form.Width, layout.Length / layout.Parts, nameof(Form), "one for each unknown");
        }

        Guard.Length(
            Groups?.Count ?? layout.Length / layout.Parts, layout.Length / layout.Parts, nameof(Groups), "one label for each unknown");
    }
}
