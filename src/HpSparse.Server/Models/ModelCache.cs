using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using HpSparse.Formats.Models;
using HpSparse.Server.Storage;

namespace HpSparse.Server.Models;

/// <summary>A silo's prepared models. It drops those that are idle, and the longest unused when memory is short.</summary>
internal sealed class ModelCache(Settings settings, IModelStore store) : BackgroundService
{
    /// <summary>The command's estimate errs on the low side, and leaves out the search's tables.</summary>
    private const double Margin = 2, FixedBytes = 1e6;

    private readonly ConcurrentDictionary<string, Entry> _entries = new();
    private readonly SemaphoreSlim _setUps = new(settings.Workers);
    private readonly Lock _lock = new();

    /// <summary>The entry of a model, whatever its revision.</summary>
    public Entry? Find(string name) => _entries.GetValueOrDefault(name);

    /// <summary>
    /// The entry of this revision, which is prepared from the store if need be. Callers that come meanwhile share the work.
    /// </summary>
    public Entry Get(ModelDefinition definition)
    {
        lock (_lock)
        {
            if (Find(definition.Name) is not { Model.IsFaulted: false } entry || entry.Revision != definition.Revision)
            {
                _entries[definition.Name] = entry = new(definition.Revision, fresh => Task.Run(() => LoadAsync(definition, fresh)));
            }

            return entry;
        }
    }

    /// <summary>An entry for a model that is not stored yet. It counts only once it is <see cref="Keep">kept</see>.</summary>
    public Entry Try(ModelDefinition definition, byte[] upload) =>
        new(definition.Revision, fresh => Task.Run(() => PrepareAsync(definition, upload, fresh)));

    /// <param name="name">The model's.</param>
    /// <param name="entry">Null to drop it.</param>
    public void Keep(string name, Entry? entry)
    {
        _entries.TryRemove(name, out _);
        if (entry is not null)
        {
            MakeRoom(settings.Memory - entry.Bytes);
            _entries[name] = entry;
        }
    }

    public override void Dispose()
    {
        _setUps.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (KeyValuePair<string, Entry> idle in
                _entries.Where(pair => pair.Value.Model.IsCompleted && pair.Value.Unused > settings.Idle))
            {
                _entries.TryRemove(idle);
            }
        }
    }

    private async Task<PreparedModel> LoadAsync(ModelDefinition definition, Entry entry)
    {
        byte[] stored = await store.ReadAsync(definition.Name, Bounds.UploadBytes + ModelDefinition.MostBytes);
        return ModelDefinition.Parse(definition.Name, stored)?.Revision == definition.Revision
            ? await PrepareAsync(definition, ModelDefinition.MatrixIn(stored), entry)
            : throw new RefusalException(HttpStatusCode.Conflict, $"The model '{definition.Name}' changed while it was being prepared.");
    }

    private async Task<PreparedModel> PrepareAsync(ModelDefinition definition, ArraySegment<byte> upload, Entry entry)
    {
        await _setUps.WaitAsync();
        try
        {
            return RefusalException.From(() =>
            {
                var recipe = Recipe.Parse(definition.Options);
                SolveModel model = recipe.Read(upload);
                double bytes = (Margin * SolverMemory.Bytes(model, settings.Workers)) + FixedBytes;
                entry.Bytes = bytes <= settings.Memory ? (long)bytes : throw RefusalException.TooLarge(
                    $"The model needs {bytes / 1e6:N0} MB, and a silo has {settings.Memory / 1e6:N0} MB for models.");
                MakeRoom(settings.Memory - (Find(definition.Name) == entry ? 0 : entry.Bytes));
                return PreparedModel.Of(model, recipe.Description.TimeLimit, settings.Workers);
            });
        }
        finally
        {
            _setUps.Release();
        }
    }

    /// <summary>Drops the longest unused until the others take at most so many bytes. A solve that is running keeps its model.</summary>
    private void MakeRoom(long bytes)
    {
        lock (_lock)
        {
            KeyValuePair<string, Entry>[] entries = _entries.ToArray();
            long excess = entries.Sum(pair => pair.Value.Bytes) - bytes;
            foreach (var pair in entries.Where(pair => pair.Value.Model.IsCompleted).OrderByDescending(pair => pair.Value.Unused))
            {
                excess -= excess > 0 && _entries.TryRemove(pair) ? pair.Value.Bytes : 0;
            }
        }
    }

    internal sealed class Entry
    {
        private long _lastUse = Stopwatch.GetTimestamp();

        public Entry(Guid revision, Func<Entry, Task<PreparedModel>> prepare)
        {
            Revision = revision;
            Model = prepare(this);
        }

        public Guid Revision { get; }

        public Task<PreparedModel> Model { get; }

        public long Bytes { get; set; }

        /// <summary>Until when this silo may use it without asking its grain.</summary>
        public Deadline Lease { get; set; }

        public TimeSpan Unused => Stopwatch.GetElapsedTime(_lastUse);

        /// <summary>Waits for the model as long as the deadline allows. Its preparation goes on either way.</summary>
        public async Task<PreparedModel> UseAsync(Deadline deadline, CancellationToken cancellation)
        {
            _lastUse = Stopwatch.GetTimestamp();
            try
            {
                return await Model.WaitAsync(deadline.Left, cancellation);
            }
            catch (TimeoutException) when (!Model.IsFaulted)
            {
                throw new RefusalException(HttpStatusCode.GatewayTimeout, "The deadline passed while the model was being prepared.");
            }
        }
    }
}
