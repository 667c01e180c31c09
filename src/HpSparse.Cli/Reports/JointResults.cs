using System.Numerics;
using System.Numerics.Tensors;
using HpSparse.Formats;

namespace HpSparse.Cli.Reports;

/// <summary>Turns the one result of a joint solve into one for each signal, with its own weighted residual and intercept.</summary>
internal static class JointResults<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static void Share(SolveResult joint, SensingOperator<T> a, DenseArray y, T[] s, DamageReport damage, Span<SolveResult> results)
    {
        T[] fitted = new T[a.Rows], scratch = new T[a.ScratchLength];
        for (int signal = 0; signal < results.Length; signal++)
        {
            a.Apply(s.AsSpan(signal * a.Columns, a.Columns), fitted, scratch);
            double[] measured = y.Row(signal).ToArray(), residual = new double[a.Rows];
            double[] weights = [.. Enumerable.Range(signal * a.Rows, a.Rows).Select(entry => damage.WeightOf(entry / y.Parts))];
            TensorPrimitives.Subtract<double>(measured, Precisions.Widen(fitted), residual);
            results[signal] = joint with
            {
                Intercept = joint.Intercept is null ? null : Centre(part: 0),
                ImaginaryIntercept = joint.ImaginaryIntercept is null ? null : Centre(part: 1),
                RelativeResidual = Decibels.Ratio(Whitened(residual, weights), Whitened(measured, weights)),
            };

            // Takes the mean out of one part of both, and returns the residual's.
            double Centre(int part)
            {
                RemoveMean(measured, weights, part, y.Parts);
                return RemoveMean(residual, weights, part, y.Parts);
            }
        }
    }

    private static double[] Whitened(double[] values, double[] weights) => [.. values.Select((value, i) => value * Math.Sqrt(weights[i]))];

    private static double RemoveMean(double[] values, double[] weights, int part, int parts)
    {
        double mean = 0, total = 0;
        for (int i = part; i < values.Length; i += parts)
        {
            total += weights[i];
            mean += weights[i] > 0 ? weights[i] / total * (values[i] - mean) : 0;
        }

        for (int i = part; i < values.Length; i += parts)
        {
            values[i] -= mean;
        }

        return mean;
    }
}
