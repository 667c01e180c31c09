namespace HpSparse;

/// <summary>At position t, a tone has the value Amplitude·exp(2πi·Frequency·t). In a real signal it has the real part of that.</summary>
/// <param name="Frequency">In cycles for each unit of the positions. It is not negative in a real signal.</param>
/// <param name="Amplitude">The size, and the phase at position 0.</param>
public readonly record struct Tone(double Frequency, Complex Amplitude)
{
    /// <summary>The standard deviation of the frequency's error.</summary>
    public double FrequencyDeviation { get; init; }
}
