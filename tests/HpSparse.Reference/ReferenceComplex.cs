using System.Numerics;

namespace HpSparse.Reference;

/// <summary>The methods on complex data, in complex arithmetic.</summary>
public static class ReferenceComplex
{
    public static Complex[] Multiply(Complex[][] a, Complex[] x) =>
        Array.ConvertAll(a, row => row.Zip(x, Complex.Multiply).Aggregate(Complex.Add));

    public static Complex[][] Adjoint(Complex[][] a) =>
        [.. a[0].Select((_, column) => Array.ConvertAll(a, row => Complex.Conjugate(row[column])))];

    /// <summary>The unitary DFT of a row-major image, as a matrix.</summary>
    public static Complex[][] Dft(int height, int width)
    {
        int[] points = [.. Enumerable.Range(0, height * width)];
        return Array.ConvertAll(points, k => Array.ConvertAll(points, j => Complex.FromPolarCoordinates(
            1 / Math.Sqrt(points.Length),
            -Math.Tau * (((double)(k / width * (j / width) % height) / height) + ((double)(k % width * (j % width) % width) / width)))));
    }

    /// <summary>κ·g(|x|), along x.</summary>
    public static Complex Pull(ReferenceAttraction attraction, Complex x) => x == 0 ? 0 : attraction.At(x.Magnitude) * x / x.Magnitude;

    /// <summary>One iteration of l0-ZAP.</summary>
    public static Complex[] ZapStep(Complex[][] a, Complex[] y, Complex[] s, ReferenceAttraction attraction)
    {
        s = Array.ConvertAll(s, x => x + Pull(attraction, x));
        Complex[][] adjoint = Adjoint(a);
        return [.. s.Zip(Multiply(adjoint, SolveGram(adjoint, Residual(a, s, y))), Complex.Add)];
    }

    /// <summary>Orthogonal matching pursuit.</summary>
    public static Complex[] Omp(Complex[][] a, Complex[] y, int sparsity)
    {
        Complex[][] adjoint = Adjoint(a);
        List<int> support = [];
        var s = new Complex[adjoint.Length];
        while (support.Count < sparsity)
        {
            Complex[] correlations = Multiply(adjoint, Residual(a, s, y));
            support.Add(Enumerable.Range(0, s.Length).MaxBy(j => correlations[j].Magnitude / Norm(adjoint[j])));
            s = Fit(a, y, support);
        }

        return s;
    }

    /// <summary>Least squares on a support.</summary>
    public static Complex[] Fit(Complex[][] a, Complex[] y, IReadOnlyList<int> support)
    {
        Complex[][] chosen = Array.ConvertAll(a, row => support.Select(j => row[j]).ToArray());
        var s = new Complex[a[0].Length];
        foreach ((int column, Complex weight) in support.Zip(SolveGram(chosen, Multiply(Adjoint(chosen), y))))
        {
            s[column] = weight;
        }

        return s;
    }

    /// <summary>The errors of LMS, or given β of NLMS, which leaves its result in the weights.</summary>
    public static Complex[] Filter(Complex[] weights, Complex[] input, Complex[] desired, double mu, double? beta)
    {
        var errors = new Complex[input.Length];
        for (int n = 0; n < input.Length; n++)
        {
            Complex[] line = [.. weights.Select((_, age) => age <= n ? input[n - age] : 0)];
            errors[n] = desired[n] - Multiply([line], weights)[0];
            double step = mu / (beta + Math.Pow(Norm(line), 2) ?? 1);
            for (int k = 0; k < weights.Length; k++)
            {
                weights[k] += step * errors[n] * Complex.Conjugate(line[k]);
            }
        }

        return errors;
    }

    private static double Norm(Complex[] x) => Plain.Norm(Array.ConvertAll(x, Complex.Abs));

    private static Complex[] Residual(Complex[][] a, Complex[] s, Complex[] y) => [.. y.Zip(Multiply(a, s), Complex.Subtract)];

    /// <summary>Solves AᴴA·x = b by elimination.</summary>
    private static Complex[] SolveGram(Complex[][] a, Complex[] b)
    {
        Complex[][] adjoint = Adjoint(a), columns = [.. adjoint.Select(row => Array.ConvertAll(row, Complex.Conjugate))];
        Complex[][] rows = [.. adjoint.Select((row, i) => Multiply(columns, row).Append(b[i]).ToArray())];
        for (int pivot = 0; pivot < rows.Length; pivot++)
        {
            Complex[] unit = Array.ConvertAll(rows[pivot], entry => entry / rows[pivot][pivot]);
            rows = [.. rows.Select((row, i) => i == pivot ? unit : [.. row.Zip(unit, (entry, part) => entry - (row[pivot] * part))])];
        }

        return Array.ConvertAll(rows, row => row[^1]);
    }
}
