namespace HpSparse.Operators;

/// <summary>The points of a grid at which an operator takes its measurements.</summary>
/// <param name="Points">Row-major, in the order of the measurements. With several coils they come round again for each.</param>
/// <param name="Count">How many points the grid has.</param>
/// <param name="Origin">Where the zero frequency lies if the grid is a spectrum; null if it is the signal itself.</param>
internal sealed record SamplingPattern(int[] Points, int Count, int? Origin = null);
