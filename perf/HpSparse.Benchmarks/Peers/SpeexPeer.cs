using System.Runtime.InteropServices;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Peers;

/// <summary>SpeexDSP's echo canceller, without its residual suppressor. It takes 16-bit samples, a frame at a time.</summary>
internal sealed unsafe class SpeexPeer : IDisposable
{
    private const int SetSamplingRate = 24;

    private static readonly nint Library = Load();

    private readonly int _frame;
    private readonly nint _state;
    private readonly delegate* unmanaged<nint, short*, short*, short*, void> _cancel =
        (delegate* unmanaged<nint, short*, short*, short*, void>)Export("speex_echo_cancellation");

    public SpeexPeer(int taps, int frame)
    {
        int rate = Call.Rate;
        _frame = frame;
        _state = ((delegate* unmanaged<int, int, nint>)Export("speex_echo_state_init"))(frame, taps);
        _ = ((delegate* unmanaged<nint, int, int*, int>)Export("speex_echo_ctl"))(_state, SetSamplingRate, &rate);
    }

    /// <summary>The frames that it is tried with; none if it is absent.</summary>
    public static int[] Frames => Library == 0 ? [] : [64, 128, 256];

    /// <summary>What brings a signal's peak to half of the 16-bit range.</summary>
    public static double ScaleOf(double[] signal) => (short.MaxValue / 2) / signal.Max(Math.Abs);

    public static short[] Quantize(double[] signal, double scale) => Array.ConvertAll(signal, sample => (short)Math.Round(sample * scale));

    public void Cancel(ReadOnlySpan<short> far, ReadOnlySpan<short> microphone, Span<short> output)
    {
        fixed (short* played = far, heard = microphone, cleaned = output)
        {
            for (int start = 0; start + _frame <= far.Length; start += _frame)
            {
                _cancel(_state, heard + start, played + start, cleaned + start);
            }
        }
    }

    public void Dispose() => ((delegate* unmanaged<nint, void>)Export("speex_echo_state_destroy"))(_state);

    private static nint Export(string name) => NativeLibrary.GetExport(Library, name);

    private static nint Load()
    {
        if (!NativeLibrary.TryLoad("libspeexdsp.so.1", out nint library))
        {
            Console.Error.WriteLine("SpeexDSP was not found, so its comparisons are skipped. On Debian, install libspeexdsp-dev.");
        }

        return library;
    }
}
