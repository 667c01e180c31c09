namespace HpSparse.Formats.Models;

/// <summary>Estimates what a solve will hold, so that one that cannot fit is refused before its set-up starts.</summary>
/// <remarks>The counts err on the low side. A solve that passes and still runs out ends with the same exit code, only later.</remarks>
internal static class SolverMemory
{
    public static void Check(SolveModel model, int problems)
    {
        MatrixSource matrix = model.Matrix;
        long estimates = (long)problems * matrix.Columns * model.CoefficientParts;
        Limits.CheckEntries(estimates, model.BytesPerEntry, $"the {matrix.Columns}x{problems} estimate");
        double bytes = Bytes(model, workspaces: 1) + ((model.Basis is null ? 1.0 : 2.0) * estimates * model.BytesPerEntry);
        string advice = matrix.Storage == Storage.Dense
            ? "Try --precision single, --method lms, or a dct or hadamard generator."
            : "Try --precision single.";
        Limits.CheckMemory(
            bytes - matrix.FileBytes, $"solving with the {matrix.Shape} matrix {matrix.Name}", model.Precision == Precision.Double
                ? advice
                : null);
    }

    /// <summary>What the solver itself holds.</summary>
    public static double Bytes(SolveModel model, int workspaces)
    {
        MatrixSource matrix = model.Matrix;
        (int matrices, int squares, int vectors) = model.Options switch
        {
            AutoOptions when model.Basis == BasisKind.Auto => (1, 0, 10),
            AutoOptions => (3, 2, 10),
            ZapOptions { Refit: true } => (3, 1, 8),
            ZapOptions => (2, 1, 5),
            OmpOptions or AttractionOptions { Refit: true } => (2, 1, 6),
            _ => (1, 0, 2),
        };
        double bytes =
            (double)vectors * workspaces * model.CoefficientParts * (model.JointSignals ?? 1) * matrix.Columns * model.BytesPerEntry;
        if (matrix.Storage == Storage.Dense)
        {
            double rows = matrix.Rows * model.MeasurementParts, columns = matrix.Columns * model.CoefficientParts;
            double side = Math.Min(rows, columns);
            bytes += (matrices * rows * columns * model.BytesPerEntry) + (squares * side * side * sizeof(double));
        }

        return bytes;
    }
}
