namespace HpSparse.Filters.Kalman;

/// <summary>What sets the two Kalman filters apart.</summary>
/// <param name="Movement">The share of the path's energy that it expects to change in a usual block.</param>
/// <param name="Caution">How much of its own error it puts down to noise.</param>
/// <param name="Attraction">The strength of its zero attraction.</param>
internal sealed record Temperament(double Movement, double Caution, double Attraction)
{
    /// <summary>It takes the path to be still, so a second talker hardly moves it. It gives the output.</summary>
    public static Temperament Foreground { get; } = new(Movement: 5e-8, Caution: 1.7, Attraction: 0.6);

    /// <summary>It expects the path to move, and is believed only when it predicts better.</summary>
    public static Temperament Background { get; } = new(Movement: 0.014, Caution: 0.4, Attraction: 0);
}
