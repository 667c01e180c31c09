using System.Diagnostics.CodeAnalysis;

namespace HpSparse.Cli;

/// <summary>What a command is doing, and what share of it is done if that is known.</summary>
internal sealed record Activity(string Description, double? Share = null);

/// <summary>One run of the command: where it prints, what it has to remark, how far it is, and whether it should stop.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer holds nothing, and a signal may arrive at any time.")]
internal sealed class Run(TextWriter output, TextWriter error)
{
    private readonly List<string> _notes = [];
    private readonly CancellationTokenSource _stop = new();
    private volatile Func<Activity> _activity = () => new("Starting");
    private volatile bool _canStop;

    public TextWriter Output => output;

    public TextWriter Error => error;

    public bool ShowsProgress { get; init; }

    public CancellationToken Stopping => _stop.Token;

    public Activity Activity => _activity();

    public void Begin(string description) => Begin(() => new(description));

    /// <summary>
    /// Starts a stage. The progress bar calls <paramref name="activity"/> from its own thread, so the work never waits for it.
    /// </summary>
    public void Begin(Func<Activity> activity) => _activity = activity;

    /// <summary>From here on there is an estimate to save, so an interruption cancels the token instead of ending the process.</summary>
    public void AllowStop() => _canStop = true;

    /// <summary>Asks the work to stop, and returns whether it is at a stage that listens.</summary>
    public bool TryStop()
    {
        _stop.Cancel();
        return _canStop;
    }

    public void Note(string remark) => _notes.Add(remark);

    public void PrintNotes()
    {
        foreach (string note in _notes)
        {
            error.WriteLine($"note: {note}");
        }
    }

    /// <summary>Prints the one line of a failure. What was skipped goes with it, since that may be the cause.</summary>
    public int Fail(string cause)
    {
        string notes = _notes.Count > 0 ? $" ({string.Join(' ', _notes)})" : "";
        error.WriteLine($"error: {cause}{notes}".ReplaceLineEndings(" "));
        return App.BadInput;
    }
}
