using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>Says in plain words when an estimate should not be trusted, whatever its status.</summary>
internal static class SolveWarnings
{
    /// <summary>An SNR of 10 dB. Above this, the estimate shows the signal's outline at best.</summary>
    private const double LargeError = 0.3;

    /// <summary>Half of the energy of y. Columns that resemble one another can fit far more, though none of them is likely.</summary>
    private const double LargeResidual = 0.707;

    /// <summary>A residual of this share of y is rounding in either precision, and no real noise is as small.</summary>
    private const double NoResidual = 1e-5;

    /// <summary>One line for each kind of trouble among the results.</summary>
    public static IEnumerable<string> Of(SolveResult[] results, int columns, Method method)
    {
        for (Trouble trouble = Trouble.None + 1; trouble <= Trouble.UnknownError; trouble++)
        {
            SolveResult[] alike = Array.FindAll(results, result => Diagnose(result, columns) == trouble);
            if (alike.Length > 0)
            {
                string share = results.Length == 1 ? "" : $" ({alike.Length} of {results.Length} problems)";
                yield return Describe(trouble, alike, method) + share;
            }
        }
    }

    private static Trouble Diagnose(SolveResult result, int columns) => result switch
    {
        { Status: SolveStatus.Exact or SolveStatus.Diverged } => Trouble.None,
        { Status: SolveStatus.Converged, SupportSize: 0, RelativeResidual: > LargeResidual } => Trouble.NothingFound,
        { EstimatedError: > LargeError } => Trouble.LargeError,
        { Status: SolveStatus.Converged, EstimatedError: null, RelativeResidual: < NoResidual } when result.SupportSize < columns =>
            Trouble.NotUnique,
        { Status: SolveStatus.Converged, EstimatedError: null, SupportSize: not null, RelativeResidual: >= NoResidual } =>
            Trouble.UnknownError,
        _ => Trouble.None,
    };

    private static string Describe(Trouble trouble, IEnumerable<SolveResult> results, Method method) => trouble switch
    {
        Trouble.NothingFound =>
            "nothing was found: no entry stands out from the noise. The signal may not be sparse; try --basis, or take more measurements.",
        Trouble.LargeError =>
            $"the estimate may be off by about {100 * results.Max(result => result.EstimatedError):F0}% of the signal. "
            + "The signal is not sparse enough for these measurements, they are too noisy, or some columns are too much alike.",
        Trouble.UnknownError =>
            "the error cannot be estimated, and may be large: other columns than those that were chosen may fit as well."
            + (method == Method.Auto ? "" : " The default solver weighs them all; leave out --method."),
        _ => "the estimate fits the measurements, but another signal as sparse may fit them too.",
    };

    private enum Trouble
    {
        None,
        NothingFound,
        LargeError,
        NotUnique,
        UnknownError,
    }
}
