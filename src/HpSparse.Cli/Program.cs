using System.Diagnostics;
using System.Runtime.InteropServices;
using HpSparse.Cli;

HeadStart.Begin(args);

// Console.Out would make a system call for each number of a listing.
var output = new StreamWriter(Console.OpenStandardOutput());
var run = new Run(output, Console.Error) { ShowsProgress = !Console.IsErrorRedirected };
var sinceFirstSignal = new Stopwatch();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);

// Unless this signal is handled, a write beyond the limit on a file's size ends the process and leaves its temporary file.
// The signal is handled on another thread, perhaps while this one is leaving, so the handler is never released.
const PosixSignal FileTooLarge = (PosixSignal)25;
if (!OperatingSystem.IsWindows())
{
    _ = GCHandle.Alloc(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
}

return App.Execute(args, run);

// The first signal stops the iteration and lets its estimate be written; a later one ends the process. One that
// follows at once is the same signal, passed on by a parent.
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = sinceFirstSignal.Elapsed < TimeSpan.FromSeconds(1) && run.TryStop();
    sinceFirstSignal.Start();
    if (!signal.Cancel)
    {
        ProgressBar.RestoreTerminal();
    }
}
