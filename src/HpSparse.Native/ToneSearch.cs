using HpSparse.Native.Boundary;
using HpSparse.Native.Layouts;

namespace HpSparse.Native;

/// <summary><c>hpsparse_find_tones</c></summary>
internal sealed unsafe class ToneSearch(NumberType type, double* positions, int length, ToneOptions options)
{
    public void Run(void* y, void* fit, in Control control, FoundTone* tones, Result* results)
    {
        int room = Require.Count((nuint)options.Snapshots * (nuint)options.MaxTones, name: nameof(tones));
        nuint samples = (nuint)options.Snapshots * (nuint)length;
        Numbers given = new(y, samples), fitted = new(fit, fit is null ? 0 : samples);
        if (type.IsSingle)
        {
            Run<float>(given, fitted, control.ToToneControl(), new(tones, room), new(results, options.Snapshots));
        }
        else
        {
            Run<double>(given, fitted, control.ToToneControl(), new(tones, room), new(results, options.Snapshots));
        }
    }

    private void Run<T>(Numbers y, Numbers fit, in ToneControl control, SizedArray<FoundTone> tones, SizedArray<Result> results)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> given = y.AsSpan<T>(nameof(y), type.Parts), fitted = fit.AsSpan<T>(nameof(fit), type.Parts);
        double[] all = positions is null ? [.. Enumerable.Range(0, length)] : [.. new ReadOnlySpan<double>(positions, length)];
        int[] sampled = SampledInAll(Gaps.Known<T>(given, type.Parts));
        var solver = new ToneSolver<T>([.. sampled.Select(sample => all[sample])], type.IsComplex, options);
        var found = new Tone[options.Snapshots * solver.Capacity];
        SolveResult result = solver.Solve(Gather<T>(given, sampled), found, control);

        for (int snapshot = 0, width = length * type.Parts; snapshot < options.Snapshots; snapshot++)
        {
            ReadOnlySpan<Tone> own = found.AsSpan(snapshot * solver.Capacity, solver.Capacity);
            if (!fitted.IsEmpty)
            {
                solver.Evaluate(own, all, fitted.Slice(snapshot * width, width));
            }

            for (int tone = 0; tone < options.MaxTones; tone++)
            {
                tones.Write((snapshot * options.MaxTones) + tone, new(own[tone]));
            }

            results.Write(snapshot, new(result.Intercept is null ? result : result with { Intercept = own[^1].Amplitude.Real }));
        }
    }

    private int[] SampledInAll(bool[] isKnown) =>
    [
        .. Enumerable.Range(0, length)
            .Where(sample => Enumerable.Range(0, options.Snapshots).All(snapshot => isKnown[(snapshot * length) + sample])),
    ];

    private T[] Gather<T>(ReadOnlySpan<T> y, int[] samples)
    {
        List<T> gathered = [];
        for (int snapshot = 0; snapshot < options.Snapshots; snapshot++)
        {
            foreach (int sample in samples)
            {
                gathered.AddRange(y.Slice(((snapshot * length) + sample) * type.Parts, type.Parts));
            }
        }

        return [.. gathered];
    }
}
