namespace HpSparse.Solvers.Engine;

/// <summary>What a method reports of a finished problem.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Support">How many entries stand out from the noise, if the method judges that.</param>
/// <param name="Freedom">How many measurements the fit has used up, if not one for each entry of the support.</param>
internal readonly record struct Ending(SolveStatus Status, int? Support = null, double? Freedom = null);
