namespace HpSparse.Server.Models;

/// <summary>Carries the library's result between silos.</summary>
[GenerateSerializer]
[Alias("result")]
internal record struct ResultSurrogate(
    int Status, int Iterations, double Residual, int? Support, double? Noise, double? Error, double? Intercept, double? ImaginaryIntercept);

[RegisterConverter]
internal sealed class ResultConverter : IConverter<SolveResult, ResultSurrogate>
{
    public ResultSurrogate ConvertToSurrogate(in SolveResult value) => new(
        (int)value.Status,
        value.Iterations,
        value.RelativeResidual,
        value.SupportSize,
        value.NoiseLevel,
        value.EstimatedError,
        value.Intercept,
        value.ImaginaryIntercept);

    public SolveResult ConvertFromSurrogate(in ResultSurrogate surrogate) => new()
    {
        Status = (SolveStatus)surrogate.Status,
        Iterations = surrogate.Iterations,
        RelativeResidual = surrogate.Residual,
        SupportSize = surrogate.Support,
        NoiseLevel = surrogate.Noise,
        EstimatedError = surrogate.Error,
        Intercept = surrogate.Intercept,
        ImaginaryIntercept = surrogate.ImaginaryIntercept,
    };
}
