namespace HpSparse.Benchmarks;

/// <summary>A measurement could not be made or cannot be trusted. The program prints the message and fails.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
