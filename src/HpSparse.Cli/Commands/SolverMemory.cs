namespace HpSparse.Cli.Commands;

/// <summary>Estimates what a solve will hold, so that one that cannot fit is refused before its set-up starts.</summary>
/// <remarks>The counts err on the low side. A solve that passes and still runs out ends with the same exit code, only later.</remarks>
internal static class SolverMemory
{
    public static void Check(SolveRequest request, int bytesPerEntry)
    {
        MatrixSource matrix = request.Matrix;
        long estimates = (long)request.Measurements.Count * matrix.Columns * request.CoefficientParts;
        Limits.CheckEntries(estimates, bytesPerEntry, $"the {matrix.Columns}x{request.Measurements.Count} estimate");

        (int matrices, int squares, int vectors) = request.Options switch
        {
            AutoOptions when request.Basis == BasisKind.Auto => (1, 0, 10),
            AutoOptions => (3, 2, 10),
            ZapOptions { Refit: true } => (3, 1, 8),
            ZapOptions => (2, 1, 5),
            OmpOptions or AttractionOptions { Refit: true } => (2, 1, 6),
            _ => (1, 0, 2),
        };
        vectors *= request.CoefficientParts * (request.IsJoint ? request.Measurements.Count : 1);
        double bytes = (double)bytesPerEntry * (((request.Basis is null ? 1 : 2) * estimates) + ((double)vectors * matrix.Columns));
        if (matrix.Storage == Storage.Dense)
        {
            double rows = matrix.Rows * request.MeasurementParts, columns = matrix.Columns * request.CoefficientParts;
            double side = Math.Min(rows, columns);
            bytes += (matrices * rows * columns * bytesPerEntry) + (squares * side * side * sizeof(double));
        }

        string advice = matrix.Storage == Storage.Dense
            ? "Try --precision single, --method lms, or a dct or hadamard generator."
            : "Try --precision single.";
        Limits.CheckMemory(bytes - matrix.FileBytes, $"solving with the {matrix.Shape} matrix {matrix.Name}",
            request.Precision == Precision.Double ? advice : null);
    }
}
