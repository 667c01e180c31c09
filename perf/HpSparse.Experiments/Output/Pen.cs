using OxyPlot;

namespace HpSparse.Experiments;

/// <summary>How a curve is drawn. Markers differ as well as colours, because several curves often coincide.</summary>
internal sealed record Pen(OxyColor Colour, MarkerType Marker, LineStyle Line = LineStyle.Solid)
{
    private const string Printed = " printed";

    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    public static IReadOnlyList<Pen> Palette { get; } =
    [
        new(OxyColor.Parse("#0072B2"), MarkerType.Circle),
        new(OxyColor.Parse("#009E73"), MarkerType.Square),
        new(OxyColor.Parse("#D55E00"), MarkerType.Triangle),
        new(OxyColor.Parse("#CC79A7"), MarkerType.Diamond),
        new(OxyColor.Parse("#E69F00"), MarkerType.Cross),
        new(OxyColor.Parse("#56B4E9"), MarkerType.Plus),
    ];

    public static Pen Faint { get; } = new(OxyColors.Gray, MarkerType.None, LineStyle.Dot);

    /// <summary>A method looks the same in every figure. With the paper's printed parameters it is dashed.</summary>
    public static Pen For(string method) => method switch
    {
        _ when method.EndsWith(Printed, StringComparison.Ordinal) => For(method[..^Printed.Length]) with { Line = LineStyle.Dash },
        "l0-LMS" or "OMP" => Palette[0],
        "l0-EFWLMS" or "IRLS" => Palette[1],
        "l0-ZAP" or "l1_ls" => Palette[2],
        "l0-NLMS" or "SpaRSA" => Palette[3],
        "GPSR-BB" => Palette[4],
        "FPC_AS" => Palette[5],
        "BP" => new Pen(OxyColors.DimGray, MarkerType.Star),
        "Default solver" => new Pen(OxyColors.Black, MarkerType.Circle),
        _ => Faint,
    };
}
