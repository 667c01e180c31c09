namespace HpSparse.Threading;

/// <summary>
/// Waits that <see cref="Thread.Interrupt"/> cannot cut short. A caller that left early would leave its job to a running worker.
/// </summary>
internal static class Uninterrupted
{
    /// <summary>Repeats the wait until it ends by itself.</summary>
    /// <param name="state">What to wait on.</param>
    /// <param name="wait">Waits.</param>
    /// <param name="defers">Whether an interrupt stays pending for the thread's next wait, or is dropped.</param>
    public static void Wait<TState>(TState state, Action<TState> wait, bool defers = true)
    {
        bool interrupted = false;
        while (!TryWait(state, wait))
        {
            interrupted = true;
        }

        if (interrupted && defers)
        {
            Thread.CurrentThread.Interrupt();
        }
    }

    private static bool TryWait<TState>(TState state, Action<TState> wait)
    {
        try
        {
            wait(state);
            return true;
        }
        catch (ThreadInterruptedException)
        {
            return false;
        }
    }
}
