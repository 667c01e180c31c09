using Spectre.Console;

namespace HpSparse.Cli;

/// <summary>Shows long work on standard error, when that is a terminal, and leaves no trace of itself.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    private static volatile IAnsiConsole? _drawing;

    public static TResult During<TResult>(Run run, Func<TResult> work)
    {
        if (!run.ShowsProgress)
        {
            return work();
        }

        Task<TResult> task = Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
        if (!Finishes(task, Patience))
        {
            Draw(run, task);
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>Gives the cursor back when the process is about to be ended in the middle of a bar.</summary>
    public static void RestoreTerminal() => _drawing?.Cursor.Show();

    private static bool Finishes(Task task, TimeSpan wait) => Task.WaitAny([task], wait) == 0;

    private static void Draw(Run run, Task task)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(run.Error), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
        {
            return;
        }

        _drawing = console;
        console.Progress().AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 24 }, new ElapsedTimeColumn(), new TaskDescriptionColumn()).Start(context =>
        {
            ProgressTask bar = context.AddTask(Markup.Escape(run.Activity.Description));
            do
            {
                Activity activity = run.Activity;
                bar.Description = Markup.Escape(activity.Description);
                bar.IsIndeterminate = activity.Share is null;

                // A full bar would stop the clock.
                bar.Value = 99.9 * (activity.Share ?? 0);
            }
            while (!Finishes(task, Refresh));
        });
        _drawing = null;
    }
}
