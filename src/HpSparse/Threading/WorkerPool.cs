using System.Runtime.ExceptionServices;
using HpSparse.Threading;

namespace HpSparse;

/// <summary>
/// Persistent threads that solvers may use for set-up, batches and large dense solves. Give it to any number of solvers
/// through <see cref="SolverOptions.Workers"/>. Idle workers sleep.
/// </summary>
/// <remarks>
/// The pool serves one call at a time. A call that finds it busy or disposed does the same work alone and gets the same bits.
/// </remarks>
public sealed unsafe class WorkerPool : IDisposable
{
    private const int MaxThreads = 1024;
    private const int Free = 0;
    private const int Taken = 1;
    private const int Closing = 2;
    private const int Closed = 3;

    private readonly Thread[] _threads;
    private readonly Signal[] _start;
    private readonly Signal[] _done;
    private readonly ExceptionDispatchInfo?[] _failures;
    private int _state;
    private int _callerId;

    // The job stays on the stack of the caller, who waits for every worker, so handing it over allocates nothing.
    private void* _job;
    private delegate*<void*, int, int, void> _invoke;

    /// <summary>Starts the workers.</summary>
    /// <param name="threads">How many threads share the work, the calling one included: from 1 to 1024.</param>
    public WorkerPool(int threads)
    {
        Guard.Range(threads is >= 1 and <= MaxThreads, threads, "from 1 to 1024");
        Threads = threads;
        _threads = new Thread[threads - 1];
        _start = new Signal[threads - 1];
        _done = new Signal[threads - 1];
        _failures = new ExceptionDispatchInfo?[threads];
        for (int i = 0; i < _threads.Length; i++)
        {
            int worker = i;
            _start[i] = new Signal();
            _done[i] = new Signal();
            _threads[i] = new Thread(() => Serve(worker)) { IsBackground = true, Name = "HpSparse worker" };

            // Start would make the worker keep the creator's async-local values for as long as the pool lives.
            _threads[i].UnsafeStart();
        }
    }

    /// <summary>How many threads share the work, the calling one included.</summary>
    public int Threads { get; }

    private bool IsInsideCall => _callerId == Environment.CurrentManagedThreadId || _threads.Contains(Thread.CurrentThread);

    /// <summary>
    /// Waits for the call in progress, if any, and ends the workers. From inside that call, as from an observer, it returns
    /// at once, and the workers end with the call.
    /// </summary>
    public void Dispose()
    {
        if (IsInsideCall)
        {
            Interlocked.CompareExchange(ref _state, Closing, Taken);
            return;
        }

        int state;
        while ((state = Interlocked.CompareExchange(ref _state, Closed, Free)) is Taken or Closing)
        {
            Uninterrupted.Wait(1, Thread.Sleep);
        }

        if (state == Free)
        {
            EndWorkers();
        }
    }

    /// <summary>Runs every part of a job, one for each of the pool's threads, and throws what the first failed part threw.</summary>
    internal static void Run<TJob>(WorkerPool? pool, TJob job)
        where TJob : struct, IJob, allows ref struct
    {
        int parts = pool?.Threads ?? 1;
        if (parts > 1 && Interlocked.CompareExchange(ref pool!._state, Taken, Free) == Free)
        {
            pool.Share(Unsafe.AsPointer(ref job), &Invoke<TJob>);
            return;
        }

        for (int part = 0; part < parts; part++)
        {
            job.Run(part, parts);
        }
    }

    private static void Invoke<TJob>(void* job, int part, int parts)
        where TJob : struct, IJob, allows ref struct => Unsafe.AsRef<TJob>(job).Run(part, parts);

    private void Share(void* job, delegate*<void*, int, int, void> invoke)
    {
        _callerId = Environment.CurrentManagedThreadId;
        _job = job;
        _invoke = invoke;
        foreach (Signal start in _start)
        {
            start.Set();
        }

        RunPart(0);
        foreach (Signal done in _done)
        {
            done.Wait(defersInterrupt: true);
        }

        ExceptionDispatchInfo? first = null;
        foreach (ref ExceptionDispatchInfo? failure in _failures.AsSpan())
        {
            first ??= failure;
            failure = null;
        }

        _callerId = 0;
        if (Interlocked.CompareExchange(ref _state, Free, Taken) == Closing)
        {
            EndWorkers();
        }

        first?.Throw();
    }

    private void EndWorkers()
    {
        Volatile.Write(ref _state, Closed);
        for (int i = 0; i < _threads.Length; i++)
        {
            _start[i].Set();
            Uninterrupted.Wait(_threads[i], static thread => thread.Join());
            _start[i].Dispose();
            _done[i].Dispose();
        }
    }

    private void Serve(int worker)
    {
        while (true)
        {
            _start[worker].Wait(defersInterrupt: false);
            if (Volatile.Read(ref _state) == Closed)
            {
                return;
            }

            RunPart(worker + 1);
            _done[worker].Set();
        }
    }

    private void RunPart(int part)
    {
        try
        {
            _invoke(_job, part, Threads);
        }
        catch (Exception failure)
        {
            _failures[part] = ExceptionDispatchInfo.Capture(failure);
        }
    }
}
