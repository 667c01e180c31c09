using System.CommandLine;
using HpSparse.Cli.Options;
using HpSparse.Cli.Plots;
using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary><c>hpsparse identify</c>: runs a sparse adaptive filter over a system's input and output.</summary>
internal sealed class IdentifyCommand : Verb
{
    private const int MaxTaps = 1 << 24;

    /// <summary>The filter's own limit: it squares its samples.</summary>
    private const double LargestSample = 1e150;

    private readonly Argument<string> _input = new("INPUT") { Description = "What went into the system, such as the far-end speech." };
    private readonly Argument<string> _desired = new("DESIRED") { Description = "What came out, such as the microphone's signal." };
    private readonly Option<int?> _taps =
        Flags.Whole("--taps", "The filter's length in samples; it must cover the longest delay.", "L", most: MaxTaps);
    private readonly Option<string?> _output =
        Flags.File("--output", "Where the final weights go; the extension chooses the format.", "-o");
    private readonly Option<string?> _error = Flags.File("--error", "Where the error signal goes: DESIRED with the echo taken out.");
    private readonly Option<string?> _plot = Flags.File("--plot", "Draw the weights and the learning curve as SVG.");
    private readonly Option<FilterMethod?> _method =
        Flags.Choice<FilterMethod>("--method", "The filter, with zero attraction. [default: auto]");

    private readonly Option<bool> _noLimiter = new("--no-limiter")
    {
        Description = "Write the plain error, even where it is louder than DESIRED. Only auto has a limiter.",
    };

    public IdentifyCommand()
        : base("identify", "Learn a sparse system, such as an echo path, from its input and output.")
    {
        _taps.Required = true;
        Add(_input);
        Add(_desired);
        Declare(_taps, _output, _error, _plot, _method, _noLimiter, Json);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output));
        OutputFile? errorOutput = ArrayWriter.Prepare(parsed.GetValue(_error), ".wav");
        OutputFile? plot = PreparePlot(parsed.GetValue(_plot));
        OutputFile.RequireApart([output, errorOutput, plot], [parsed.GetValue(_input), parsed.GetValue(_desired)]);
        (DenseArray input, DenseArray desired) =
            ReadPair(parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_desired), InputsOf(parsed, run));
        int? sampleRate = desired.SampleRate ?? input.SampleRate;
        ArrayWriter.CheckFits(errorOutput, desired with { SampleRate = sampleRate });
        FilterMethod method = parsed.GetValue(_method) is { } asked and not FilterMethod.Auto ? asked
            : input.IsComplex ? FilterMethod.Nlms
            : FilterMethod.Auto;
        int taps = parsed.GetRequiredValue(_taps)!.Value;
        IAdaptiveFilter<double> filter = StreamFilter.Create(method, taps, input.Parts, limitsOutput: !parsed.GetValue(_noLimiter));
        DenseArray error = Adapt(filter, input, desired, taps, run), weights = DenseArray.Flat(filter.Weights.ToArray(), input.Parts);
        var curve = LearningCurve.Of(desired, error);
        if (input.Count < 2L * taps)
        {
            run.Note($"{input.Count} samples are few for {taps} taps, so the weights have hardly settled.");
        }

        Write(output, weights, 'w', run);
        Write(errorOutput, error with { SampleRate = sampleRate }, 'e', run);
        plot?.Write(IdentifyFigure.Draw(weights, curve).Write);

        var report = new Report { IsSolved = error.Count == input.Count };
        report.Json["method"] = ValueSyntax.NameOf(method);
        report.Json["taps"] = taps;
        report.Json["samples"] = error.Count;
        report.Json["echoReductionDb"] = ResultJson.Number(curve.FinalReduction);
        string name = method == FilterMethod.Auto ? "Kalman with zero attraction" : $"l0-{method.ToString().ToUpperInvariant()}";
        report.Say("Filter", $"{name}, {Plural.Of(taps, "tap")}");
        report.Say("Samples", report.IsSolved ? $"{error.Count}" : $"{error.Count} of {input.Count}, then interrupted");
        report.Say("Echo reduction", $"{Decibels.Describe(curve.FinalReduction)} over the last quarter");
        if (filter is AutoFilter<double> { ClockDriftPpm: double drift })
        {
            report.Json["clockDriftPpm"] = drift;
            string pace = drift > 0 ? "faster" : "slower";
            report.Say("Clock drift", drift == 0 ? "none found" : $"{drift:+0.0;-0.0} ppm: INPUT's clock is {pace}");
        }

        report.SayWritten(output, errorOutput, plot);
        return report;
    }

    private static (DenseArray Input, DenseArray Desired) ReadPair(string inputPath, string desiredPath, Inputs inputs)
    {
        (NumberArray played, DenseArray desired) =
            inputs.Read((inputPath, Role.Stream), (desiredPath, Role.Stream), (x, d) => x.IsVector && d.IsVector && x.Count == d.Count);
        DenseArray input = Checked(inputPath, InputException.About(inputPath, played.ToDense));
        desired = Checked(desiredPath, desired);
        if (input.SampleRate is { } inputRate && desired.SampleRate is { } desiredRate && inputRate != desiredRate)
        {
            throw new InputException(
                $"{inputPath} is sampled at {inputRate} Hz and {desiredPath} at {desiredRate} Hz. Resample one of them.");
        }

        if (input.Count != desired.Count)
        {
            throw new InputException(
                $"{inputPath} has {input.Count} samples and {desiredPath} has {desired.Count}. "
                + "Cut them to the same length.");
        }

        return input.Values.All(sample => sample == 0)
            ? throw new InputException($"{inputPath} is silent, so there is nothing to learn from.")
            : (input.Widen(desired.Parts), desired.Widen(input.Parts));
    }

    private static DenseArray Checked(string path, DenseArray signal)
    {
        if (!signal.IsVector)
        {
            throw new InputException($"{path} is {signal.Shape}; it must be one signal. Choose a channel or a column, as in {path}:1");
        }

        int index = Array.FindIndex(signal.Values, sample => Math.Abs(sample) > LargestSample);
        return index < 0 ? signal : throw new InputException(
            $"{path}: sample {(index / signal.Parts) + 1} is {signal.Values[index]}, above {LargestSample}. Scale the signal down.");
    }

    /// <summary>Returns the error of each sample, up to where the run was interrupted.</summary>
    private static DenseArray Adapt(IAdaptiveFilter<double> filter, DenseArray input, DenseArray desired, int taps, Run run)
    {
        // A block takes some milliseconds, whatever the filter's length.
        int block = input.Parts * Math.Max(1, MaxTaps / 4 / taps), done = 0;
        double[] error = DenseArray.Allocate(input.Count, 1, input.Parts).Values;
        run.AllowStop();
        run.Begin(() => new($"Sample {done / input.Parts} of {input.Count}", (double)done / error.Length));
        while (done < error.Length && !run.Stopping.IsCancellationRequested)
        {
            Range next = done..Math.Min(error.Length, done + block);
            filter.Process(input.Values.AsSpan(next), desired.Values.AsSpan(next), error.AsSpan(next));
            done = next.End.Value;
        }

        return DenseArray.Flat(done == error.Length ? error : error[..done], input.Parts);
    }
}
