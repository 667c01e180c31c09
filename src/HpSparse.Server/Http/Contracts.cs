using System.Text.Json.Serialization;
using HpSparse.Server.Models;
using HpSparse.Server.Storage;

namespace HpSparse.Server.Http;

/// <summary>The body of a PUT. It may also have the options of <c>hpsparse solve</c>.</summary>
/// <param name="Matrix">A generator, such as gaussian:200x1000:1.</param>
/// <param name="Replicated">Whether every silo keeps a solver of its own.</param>
internal sealed record PutBody(string Matrix, bool Replicated = false);

/// <summary>A model.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Revision">New with each PUT.</param>
/// <param name="Rows">Those of its matrix.</param>
/// <param name="Columns">Those of its matrix.</param>
/// <param name="Options">What it was put with, as text.</param>
/// <param name="Prepared">Whether its own silo has it in memory.</param>
internal sealed record ModelBody(string Name, Guid Revision, int Rows, int Columns, Dictionary<string, string> Options, bool Prepared);

/// <summary>All models.</summary>
/// <param name="Models">In the order of their names.</param>
/// <param name="Unreadable">The files or keys whose first line is damaged, or of a later version.</param>
internal sealed record ListBody(ModelDefinition[] Models, string[] Unreadable);

/// <summary>The body of a solve.</summary>
/// <typeparam name="TNumber">The OpenAPI document has a number or null, which is read as a double that may be NaN.</typeparam>
/// <param name="Measurements">Those of one problem, with null for a lost one. Complex ones are real and imaginary parts in turn.</param>
/// <param name="Batch">Those of several, in its place.</param>
/// <param name="DeadlineMs">How long it may take, from its arrival.</param>
/// <param name="Uncertainty">Whether each result is to have deviations and probabilities. If left out, the query decides.</param>
/// <param name="Missing">If false, null is refused.</param>
/// <param name="Weights">One for each measurement: a list for all problems, or a list of lists with one for each.</param>
/// <param name="Outliers">Whether some measurements may be wild. If left out, the query decides.</param>
/// <param name="Clipped">A value that reaches this level or its negative stands for any beyond it. Likewise.</param>
internal sealed record SolveBody<TNumber>(
    [property: JsonPropertyName("measurements")] TNumber[]? Measurements = null,
    [property: JsonPropertyName("batch")] TNumber[][]? Batch = null,
    [property: JsonPropertyName("deadlineMs")] double? DeadlineMs = null,
    [property: JsonPropertyName(Question.UncertaintyName)] bool? Uncertainty = null,
    [property: JsonPropertyName(Question.MissingName)] bool? Missing = null,
    [property: JsonPropertyName(Question.WeightsName), JsonConverter(typeof(WeightsConverter))] double[][]? Weights = null,
    [property: JsonPropertyName(Question.OutliersName)] bool? Outliers = null,
    [property: JsonPropertyName(Question.ClippedName)] double? Clipped = null);

/// <summary>The answer to one problem, for the OpenAPI document. <see cref="AnswerWriter"/> writes it.</summary>
internal sealed record SolvedBody(
    double[] Signal,
    string Status,
    int Iterations,
    double RelativeResidual,
    int? SupportSize,
    double? NoiseLevel,
    double? EstimatedError,
    double? Intercept = null,
    double? ImaginaryIntercept = null,
    double?[]? Deviation = null,
    double[]? Probability = null,
    int[]? Outliers = null);
