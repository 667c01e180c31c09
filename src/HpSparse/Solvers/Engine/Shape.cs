namespace HpSparse.Solvers.Engine;

/// <summary>What a problem needs to know of the operator that its method works with.</summary>
/// <param name="Rows">M, less one if an intercept is fitted.</param>
/// <param name="Columns">N.</param>
/// <param name="Exponent">The power of two that was taken out of the caller's operator.</param>
/// <param name="ColumnMeans">What centring took out of each column; null unless an intercept is fitted.</param>
internal readonly record struct Shape<T>(int Rows, int Columns, int Exponent, T[]? ColumnMeans);
