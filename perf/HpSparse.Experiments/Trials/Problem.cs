namespace HpSparse.Experiments;

/// <summary>One draw of y = As + v.</summary>
/// <param name="Signal">s, of unit length.</param>
/// <param name="Measurements">y.</param>
/// <param name="Noise">σ, the standard deviation of an entry of v.</param>
internal sealed record Problem(double[] Signal, double[] Measurements, double Noise)
{
    /// <summary>‖ŝ − s‖², whose mean is the paper's MSD.</summary>
    public double Deviation(double[] estimate) => Math.Pow(TensorPrimitives.Distance<double>(estimate, Signal), 2);
}
