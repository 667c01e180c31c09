using HpSparse.Native.Boundary;
using HpSparse.Native.Layouts;

namespace HpSparse.Native;

/// <summary>The functions of <c>hpsparse.h</c>, which documents them. An exception that left one would end the process.</summary>
internal static unsafe class Exports
{
    /// <summary>Called once by the loader, before anything else.</summary>
    [UnmanagedCallersOnly(EntryPoint = "hpsparse_start")]
    public static void Start(int copy, delegate* unmanaged<byte*, void> report)
    {
        Handles.Copy = copy;
        Errors.Sink = report;
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_free")]
    public static Error Free(nint handle)
    {
        try
        {
            Handles.Free(handle);
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_create_token")]
    public static Error CreateToken(nint* token)
    {
        try
        {
            Require.NotNull(token);
            *token = Handles.Add(new CancellationTokenSource());
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_cancel")]
    public static Error Cancel(nint token)
    {
        try
        {
            Handles.Get<CancellationTokenSource>(token).Cancel();
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_prepare_dense")]
    public static Error PrepareDense(
        NumberType type, nuint rows, nuint columns, void* entries, nuint length, Options* options, nint* solver)
    {
        try
        {
            Require.NotNull(solver);
            *solver = Handles.Add(Solver.Prepare(new DenseSource(type, rows, columns, entries, length), Sized.Read(options)));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_prepare_sparse")]
    public static Error PrepareSparse(
        NumberType type, nuint rows, nuint columns, int* rowIndices, int* columnIndices, void* values, nuint length, Options* options,
        nint* solver)
    {
        try
        {
            Require.NotNull(solver);
            var source = new SparseSource(type, rows, columns, rowIndices, columnIndices, values, length);
            *solver = Handles.Add(Solver.Prepare(source, Sized.Read(options)));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_prepare_callbacks")]
    public static Error PrepareCallbacks(
        NumberType type, nuint rows, nuint columns, void* apply, void* adjoint, void* context, Options* options, nint* solver)
    {
        try
        {
            Require.NotNull(solver);
            var source = new CallbackSource(type, rows, columns, new Product(apply, context), new Product(adjoint, context));
            *solver = Handles.Add(Solver.Prepare(source, Sized.Read(options)));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_solve")]
    public static Error Solve(nint solver, void* y, nuint yLength, void* s, nuint sLength, Control* control, Result* result)
    {
        try
        {
            Handles.Get<Solver>(solver).Solve(new(y, yLength), new(s, sLength), Sized.Read(control), new(result, count: 1));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_solve_batch")]
    public static Error SolveBatch(
        nint solver, nuint problems, void* y, nuint yLength, void* s, nuint sLength, Control* control, Result* results)
    {
        try
        {
            Handles.Get<Solver>(solver)
                .SolveBatch(new(y, yLength), new(s, sLength), Sized.Read(control), new(results, Require.Count(problems)));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_fill")]
    public static Error Fill(NumberType type, void* signal, nuint length, Options* options, Control* control, Result* result)
    {
        try
        {
            var output = new SizedArray<Result>(result, count: 1);
            Options settings = options is null ? Options.ForRecording(Require.Count(length)) : Sized.Read(options);
            output.Write(0, new(Gaps.Fill(type, new(signal, length), settings, Sized.Read(control))));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_find_tones")]
    public static Error FindTones(
        NumberType type, double* positions, void* y, void* fit, nuint length, ToneSettings* options, Control* control, FoundTone* tones,
        nuint maxTones, Result* results)
    {
        try
        {
            var search = new ToneSearch(type, positions, Require.Count(length), Sized.Read(options).ToOptions(Require.Count(maxTones)));
            search.Run(y, fit, Sized.Read(control), tones, results);
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_prepare_echo_canceller")]
    public static Error PrepareEchoCanceller(NumberType type, nuint taps, void* weights, nint* canceller)
    {
        try
        {
            Require.NotNull(canceller);
            *canceller = Handles.Add(EchoCanceller.Prepare(type, new(weights, taps)));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_remove_echo")]
    public static Error RemoveEcho(nint canceller, void* farEnd, void* microphone, void* output, nuint length, EchoResult* result)
    {
        try
        {
            var results = new SizedArray<EchoResult>(result, count: result is null ? 0 : 1);
            EchoResult outcome =
                Handles.Get<EchoCanceller>(canceller).Process(new(farEnd, length), new(microphone, length), new(output, length));
            if (result is not null)
            {
                results.Write(0, outcome);
            }

            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpsparse_echo_weights")]
    public static Error EchoWeights(nint canceller, void* weights, nuint taps)
    {
        try
        {
            Handles.Get<EchoCanceller>(canceller).CopyWeights(new(weights, taps));
            return Error.None;
        }
        catch (Exception failure)
        {
            return Errors.Report(failure);
        }
    }
}
