using System.Numerics.Tensors;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>How much of the echo of recorded speech each canceller takes out.</summary>
internal static class SuppressionTable
{
    private const int Draws = 5, Event = 12 * Call.Rate;
    private const double NoiseLevel = 0.0316;

    private static readonly (int From, int To)[] Start = [(1, 3), (3, 6), (18, 24)], Change = [(13, 15), (18, 24)];

    public static IEnumerable<string> Lines()
    {
        double[] d2 = Call.LineModel("d2"), d5 = Call.LineModel("d5"), far = Call.Far, other = [.. Call.Near, .. Call.Near];
        double[] talk = [.. new double[Event], .. Call.AtUnitPower(Call.Near[..(Event / 2)]), .. new double[Event / 2]];
        double[] Line(double[] voice, double[] model, int delay) => Call.AtUnitPower(Call.Through(voice, Call.Path(model, delay, 1024)));
        double[] Room(int delay) => Call.AtUnitPower(Call.Through(far, Call.Path(Call.Room, delay, 2048)));
        double[] Drifting(double[] played, int draw) => Call.AtUnitPower(Call.Through(played, Call.Path(Call.Room, 60 + (5 * draw), 2200)));
        double[] slow = Call.Drifted(far, -20), fast = Call.Drifted(far, 120), offset = [.. far.Select(_ => 1.0)];
        other = other[..far.Length];
        return
        [
            "| Call | Seconds | `AutoFilter` | SpeexDSP | `NlmsFilter` |",
            "|---|---|---|---|---|",
            Row("Line D.2", 1024, Start, far, i => Line(far, d2, 100 + (67 * i))),
            Row("Line D.5", 1024, Start, far, i => Line(far, d5, 500 + (67 * i))),
            Row("Line D.5, the other voice", 1024, Start, other, i => Line(other, d5, 500 + (67 * i))),
            Row("A room, 2,048 taps", 2048, Start, far, i => Room(8 + (5 * i))),
            Row("D.2, then D.5 from 12 s", 1024, Change, far, i => Joined(Line(far, d2, 100 + (67 * i)), Line(far, d5, 700 - (41 * i)))),
            Row("The room, 1 ms later from 12 s", 2048, Change, far, i => Joined(Room(8 + (5 * i)), Room(16 + (5 * i)))),
            Row("D.2, with a near talker from 12 to 18 s", 1024, [(12, 18), (18, 24)], far, i => Line(far, d2, 100 + (67 * i)), talk),
            Row("The room, with a drift of −20 ppm, 2,200 taps", 2200, Start, far, i => Drifting(slow, i)),
            Row("The same at 120 ppm", 2200, Start, far, i => Drifting(fast, i)),
            Row("120 ppm, with the near talker", 2200, [(12, 18), (18, 24)], far, i => Drifting(fast, i), talk),
            Row("The room, with an offset as large as the echo", 2048, Start, far, i => Room(8 + (5 * i)), offset),
        ];
    }

    private static double[] Joined(double[] before, double[] after) => [.. before[..Event], .. after[Event..]];

    private static string Row(
        string name, int taps, (int From, int To)[] spans, double[] far, Func<int, double[]> draw, double[]? talk = null)
    {
        (double[] Echo, double[] Other)[] calls =
        [
            .. from i in Enumerable.Range(0, Draws)
               select (draw(i), Call.Sum(Call.Noise(new(i), far.Length, NoiseLevel), talk ?? new double[far.Length])),
        ];
        double[][] speex = [.. SpeexPeer.Frames.Select(frame => Medians((heard, rest) => Speex(taps, frame, far, heard, rest)))];
        string[] cells =
        [
            name,
            string.Join(" / ", spans.Select(span => $"{span.From}–{span.To}")),
            Format(Medians((heard, rest) => Fault(Contender.Auto.Run(taps, far, heard).Errors, rest))),
            speex.Length == 0 ? "absent" : Format([.. spans.Select((_, span) => speex.Max(frame => frame[span]))]),
            Format(Medians((heard, rest) => Fault(Contender.Nlms.Run(taps, far, heard).Errors, rest))),
        ];
        return $"| {string.Join(" | ", cells)} |";

        double[] Medians(Func<double[], double[], double[]> faultOf)
        {
            double[][] faults = [.. calls.Select(call => faultOf(Call.Sum(call.Echo, call.Other), call.Other))];
            return [.. spans.Select(span => Statistics.Median([.. calls.Zip(faults, (call, fault) => Decibels(call.Echo, fault, span))]))];
        }
    }

    private static double[] Fault(double[] output, double[] wanted) => Call.Sum(output, Call.Scaled(wanted, -1));

    private static double Decibels(double[] echo, double[] fault, (int From, int To) span)
    {
        Range samples = (span.From * Call.Rate)..(span.To * Call.Rate);
        return 20 * Math.Log10(TensorPrimitives.Norm<double>(echo[samples]) / TensorPrimitives.Norm<double>(fault[samples]));
    }

    private static string Format(double[] decibels) => string.Join(" / ", decibels.Select(value => $"{value:F0}"));

    /// <summary>Its high-pass filter colours what it passes, so it is held to what it makes of the rest with a silent far end.</summary>
    private static double[] Speex(int taps, int frame, double[] far, double[] heard, double[] rest)
    {
        double scale = SpeexPeer.ScaleOf(heard);
        return Fault(Cancel(SpeexPeer.Quantize(far, SpeexPeer.ScaleOf(far)), heard), Cancel(new short[far.Length], rest));

        double[] Cancel(short[] played, double[] microphone)
        {
            short[] output = new short[far.Length];
            using var speex = new SpeexPeer(taps, frame);
            speex.Cancel(played, SpeexPeer.Quantize(microphone, scale), output);
            return Array.ConvertAll(output, sample => sample / scale);
        }
    }
}
