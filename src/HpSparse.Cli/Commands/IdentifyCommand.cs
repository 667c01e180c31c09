using System.CommandLine;
using HpSparse.Cli.Formats;
using HpSparse.Cli.Plots;

namespace HpSparse.Cli.Commands;

internal enum FilterMethod
{
    Nlms,
    Lms,
    Efwlms,
}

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
        Flags.Choice<FilterMethod>("--method", "The filter, with zero attraction. [default: nlms]");

    public IdentifyCommand()
        : base("identify", "Learn a sparse system, such as an echo path, from its input and output.")
    {
        _taps.Required = true;
        Add(_input);
        Add(_desired);
        Declare(_taps, _output, _error, _plot, _method, Json);
    }

    public override Report Execute(ParseResult parsed, Run run)
    {
        OutputFile? output = ArrayWriter.Prepare(parsed.GetValue(_output));
        OutputFile? errorOutput = ArrayWriter.Prepare(parsed.GetValue(_error), ".wav");
        OutputFile? plot = PreparePlot(parsed.GetValue(_plot));
        OutputFile.RequireApart([output, errorOutput, plot], [parsed.GetValue(_input), parsed.GetValue(_desired)]);
        (DenseArray input, DenseArray desired) = ReadPair(parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_desired), run);
        int? sampleRate = desired.SampleRate ?? input.SampleRate;
        if (errorOutput?.Extension == ".wav" && sampleRate is null)
        {
            throw new InputException(
                $"{errorOutput.Name}: a WAV file needs a sample rate, and neither input is a WAV file. Write .csv or .npy.");
        }

        ArrayWriter.CheckSize(errorOutput, desired.Values.Length);
        FilterMethod method = parsed.GetValue(_method) ?? FilterMethod.Nlms;
        AdaptiveFilter<double> filter = CreateFilter(method, parsed.GetRequiredValue(_taps)!.Value);
        double[] error = Adapt(filter, input.Values, desired.Values, run);
        var curve = new LearningCurve(desired.Values, error);
        double[] weights = filter.Weights.ToArray();
        if (input.Values.Length < 2L * filter.Length)
        {
            run.Note($"{input.Values.Length} samples are few for {filter.Length} taps, so the weights have hardly settled.");
        }

        Write(output, DenseArray.Flat(weights), 'w', run);
        Write(errorOutput, DenseArray.Flat(error) with { SampleRate = sampleRate }, 'e', run);
        plot?.Write(IdentifyFigure.Draw(weights, curve).Write);

        var report = new Report { IsSolved = error.Length == input.Values.Length };
        report.Json["method"] = Flags.NameOf(method);
        report.Json["taps"] = filter.Length;
        report.Json["samples"] = error.Length;
        report.Json["echoReductionDb"] = Report.Number(curve.FinalReduction);
        report.Say("Filter", $"l0-{method.ToString().ToUpperInvariant()}, {Report.Count(filter.Length, "tap")}");
        report.Say("Samples", report.IsSolved ? $"{error.Length}" : $"{error.Length} of {input.Values.Length}, then interrupted");
        report.Say("Echo reduction", $"{Decibels.Describe(curve.FinalReduction)} over the last quarter");
        report.SayWritten(output, errorOutput, plot);
        return report;
    }

    private static (DenseArray Input, DenseArray Desired) ReadPair(string inputPath, string desiredPath, Run run)
    {
        DenseArray input = ReadOne(inputPath, run);
        DenseArray desired = ReadOne(desiredPath, run);
        if (input.SampleRate is { } inputRate && desired.SampleRate is { } desiredRate && inputRate != desiredRate)
        {
            throw new InputException(
                $"{inputPath} is sampled at {inputRate} Hz and {desiredPath} at {desiredRate} Hz. Resample one of them.");
        }

        if (input.Values.Length != desired.Values.Length)
        {
            throw new InputException(
                $"{inputPath} has {input.Values.Length} samples and {desiredPath} has {desired.Values.Length}. "
                + "Cut them to the same length.");
        }

        return input.Values.All(sample => sample == 0)
            ? throw new InputException($"{inputPath} is silent, so there is nothing to learn from.")
            : (input, desired);
    }

    private static DenseArray ReadOne(string path, Run run)
    {
        DenseArray signal = ReadSignal(path, run);
        if (!signal.IsVector)
        {
            throw new InputException($"{path} is {signal.Shape}; it must be one signal, as a single row or column.");
        }

        int index = Array.FindIndex(signal.Values, sample => Math.Abs(sample) > LargestSample);
        return index < 0 ? signal : throw new InputException(
            $"{path}: sample {index + 1} is {signal.Values[index]}, above {LargestSample}. Scale the signal down.");
    }

    private static AdaptiveFilter<double> CreateFilter(FilterMethod method, int taps)
    {
        const int ArraysOfTaps = 12;
        Limits.CheckMemory((double)ArraysOfTaps * taps * sizeof(double), $"a filter of {taps} taps");
        return method switch
        {
            FilterMethod.Lms => new LmsFilter<double>(taps),
            FilterMethod.Efwlms => new EfwLmsFilter<double>(taps),
            _ => new NlmsFilter<double>(taps),
        };
    }

    /// <summary>Returns the error of each sample, up to where the run was interrupted.</summary>
    private static double[] Adapt(AdaptiveFilter<double> filter, double[] input, double[] desired, Run run)
    {
        double[] error = DenseArray.Allocate(input.Length, 1).Values;
        run.AllowStop();
        CancellationToken stop = run.Stopping;
        int done = 0;
        run.Begin(() => new($"Sample {done} of {input.Length}", (double)done / input.Length));
        for (; done < input.Length && !stop.IsCancellationRequested; done++)
        {
            error[done] = filter.Process(input[done], desired[done]);
        }

        Array.Resize(ref error, done);
        return error;
    }
}
