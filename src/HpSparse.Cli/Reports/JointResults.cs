using System.Numerics;
using System.Numerics.Tensors;
using HpSparse.Formats;

namespace HpSparse.Cli.Reports;

/// <summary>Turns the one result of a joint solve into one for each signal, with its own residual and intercept.</summary>
internal static class JointResults<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static void Share(SolveResult joint, SensingOperator<T> a, DenseArray y, T[] s, Span<SolveResult> results)
    {
        T[] fitted = new T[a.Rows], scratch = new T[a.ScratchLength];
        for (int signal = 0; signal < results.Length; signal++)
        {
            a.Apply(s.AsSpan(signal * a.Columns, a.Columns), fitted, scratch);
            double[] measured = y.Row(signal).ToArray(), residual = new double[a.Rows];
            TensorPrimitives.Subtract<double>(measured, Precisions.Widen(fitted), residual);
            results[signal] = joint with
            {
                Intercept = joint.Intercept is null ? null : Centre(measured, residual, part: 0, y.Parts),
                ImaginaryIntercept = joint.ImaginaryIntercept is null ? null : Centre(measured, residual, part: 1, y.Parts),
                RelativeResidual = Decibels.Ratio(residual, measured),
            };
        }
    }

    /// <summary>Takes the mean out of one part of both, and returns the residual's.</summary>
    private static double Centre(Span<double> measured, Span<double> residual, int part, int parts)
    {
        RemoveMean(measured, part, parts);
        return RemoveMean(residual, part, parts);
    }

    private static double RemoveMean(Span<double> values, int part, int parts)
    {
        double mean = 0;
        for (int i = part; i < values.Length; i += parts)
        {
            mean += values[i] / (values.Length / parts);
        }

        for (int i = part; i < values.Length; i += parts)
        {
            values[i] -= mean;
        }

        return mean;
    }
}
