namespace HpSparse;

/// <summary>What may differ between calls of a <see cref="ToneSolver{T}"/>. The default starts cold and runs to the end.</summary>
public readonly record struct ToneControl
{
    /// <summary>
    /// Whether the output span holds tones to start from, such as the last call's. The start is the frequencies of those tones of the
    /// first snapshot whose amplitude is not zero. Tones may still come and go.
    /// </summary>
    public bool WarmStart { get; init; }

    /// <inheritdoc cref="SolveControl{T}.TimeLimit"/>
    public TimeSpan? TimeLimit { get; init; }

    /// <inheritdoc cref="SolveControl{T}.CancellationToken"/>
    public CancellationToken CancellationToken { get; init; }
}
