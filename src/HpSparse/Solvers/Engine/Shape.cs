namespace HpSparse.Solvers.Engine;

/// <summary>An operator's size, and the power of two that was taken out of it.</summary>
internal readonly record struct Shape(int Rows, int Columns, int Exponent);
