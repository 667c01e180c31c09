using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>The files that a solve is to write. Each is null unless it was asked for.</summary>
internal sealed record SolveOutputs(OutputFile? Estimate, OutputFile? Deviation, OutputFile? Probability, OutputFile? Plot)
{
    public OutputFile?[] All => [Estimate, Deviation, Probability, Plot];

    /// <summary>The flag that asks for a deviation or a probability, if one does.</summary>
    public string? UncertaintyFlag => Deviation is not null ? "--deviation" : Probability is not null ? "--probability" : null;

    /// <summary>Refuses, ahead of the work, what the model cannot give and what a format cannot hold.</summary>
    public void CheckAgainst(Problem problem, Action<string> note)
    {
        (SolveModel model, int problems) = (problem.Model, problem.Measurements.Count);
        if (UncertaintyFlag is { } flag)
        {
            Uncertainty.Require(model, flag);
        }

        if (Estimate?.Extension == ".png" && model.Shape is null)
        {
            throw new InputException($"{Estimate.Name}: the result is a recording, and no picture. Write it as .npy, .csv or .wav.");
        }

        if (Estimate?.Extension == ".wav" && (problem.Frame?.File.SampleRate is null || model.GivesCoefficients))
        {
            throw new InputException($"{Estimate.Name}: the result is no sound with a sample rate. Write it as .npy or .csv.");
        }

        long entries = (long)problems * model.Matrix.Columns;
        int depth = model.Shape is null ? 1 : problems;
        ArrayWriter.CheckFits(Estimate, entries, model.AnswerParts, depth);
        ArrayWriter.CheckFits(Deviation, entries, parts: 1, depth);
        ArrayWriter.CheckFits(Probability, entries, parts: 1, depth);
        if (UncertaintyFlag is not null && model is { Basis: not null, GivesCoefficients: false })
        {
            note($"{UncertaintyFlag} describes the coefficients in the basis, and not the signal. With --coefficients, -o writes those.");
        }
    }

    /// <summary>Each with its file and its name in MATLAB. The estimate is first, so that no other's failure costs it.</summary>
    public IEnumerable<(OutputFile File, DenseArray Rows, char Symbol)> Arrays(SolveModel model, Solution solution)
    {
        if (Estimate is not null)
        {
            yield return model.GivesCoefficients ? (Estimate, solution.Coefficients, 's') : (Estimate, solution.Signals, 'x');
        }

        if (Deviation is not null)
        {
            yield return (Deviation, solution.Uncertainty!.Deviation, 'd');
        }

        if (Probability is not null)
        {
            yield return (Probability, solution.Uncertainty!.Probability, 'p');
        }
    }
}
