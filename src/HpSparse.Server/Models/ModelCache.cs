using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Net;
using HpSparse.Formats.Models;
using HpSparse.Server.Storage;

namespace HpSparse.Server.Models;

/// <summary>A silo's prepared models. It drops those that are idle, and the longest unused when memory is short.</summary>
internal sealed class ModelCache : BackgroundService
{
    /// <summary>The command's estimate errs on the low side, and leaves out the search's tables.</summary>
    private const double Margin = 2, FixedBytes = 1e6;

    private readonly ConcurrentDictionary<(string Name, Guid Revision), Entry> _entries = new();
    private readonly Lock _lock = new();
    private readonly Settings _settings;
    private readonly ModelStore _store;
    private readonly SemaphoreSlim _setUps;
    private readonly MemoryBudget _preparing;
    private readonly Counter<long> _hits, _misses, _evictions;

    public ModelCache(Settings settings, ModelStore store, Meter meter)
    {
        (_settings, _store, _setUps, _preparing) = (settings, store, new(settings.Workers), new(settings.Memory));
        _hits = meter.CreateCounter<long>("hpsparse.cache.hits", "{request}", "Solves that found their model prepared.");
        _misses = meter.CreateCounter<long>("hpsparse.cache.misses", "{request}", "Solves that waited for its set-up.");
        _evictions = meter.CreateCounter<long>("hpsparse.cache.evictions", "{model}", "Models that left memory but not the store.");
        meter.CreateObservableUpDownCounter("hpsparse.cache.models", () => Prepared.Count(), "{model}", "Prepared models.");
        meter.CreateObservableUpDownCounter("hpsparse.cache.memory", () => Prepared.Sum(pair => pair.Value.Bytes), "By", "Their estimate.");
    }

    private IEnumerable<KeyValuePair<(string Name, Guid Revision), Entry>> Prepared =>
        _entries.Where(pair => pair.Value.Model.IsCompletedSuccessfully);

    public bool IsPrepared(string name, Guid revision) =>
        _entries.GetValueOrDefault((name, revision))?.Model.IsCompletedSuccessfully == true;

    /// <summary>
    /// This revision, prepared from the store if need be. Callers that come meanwhile share the work, which outlasts their deadlines.
    /// </summary>
    public async ValueTask<PreparedModel> UseAsync(ModelDefinition model, Deadline deadline, CancellationToken cancellation)
    {
        Task<PreparedModel> prepared = EntryOf(model).Use();
        (prepared.IsCompletedSuccessfully ? _hits : _misses).Add(1);
        try
        {
            return await prepared.WaitAsync(deadline.Left, cancellation);
        }
        catch (TimeoutException)
        {
            throw RefusalException.Late("the model was being prepared");
        }
    }

    /// <summary>Cancelling ends the wait at once, though a set-up that has begun cannot be stopped.</summary>
    public Task PrepareDraftAsync(ModelDefinition draft, CancellationToken cancellation)
    {
        var entry = new Entry(fresh => PrepareAsync(draft, () => _store.ReadDraftAsync(draft), fresh, cancellation));
        _entries[(draft.Name, draft.Revision)] = entry;
        return entry.Model.WaitAsync(cancellation);
    }

    public void Drop(string name, Func<Guid, bool> isDropped)
    {
        foreach (var pair in _entries.Where(pair => pair.Key.Name == name && isDropped(pair.Key.Revision)))
        {
            _entries.TryRemove(pair);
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
            foreach (var idle in _entries.Where(pair => pair.Value.Model.IsCompleted && pair.Value.Unused > _settings.Idle))
            {
                Evict(idle, "idle");
            }
        }
    }

    private Entry EntryOf(ModelDefinition model)
    {
        (string, Guid) key = (model.Name, model.Revision);
        if (_entries.GetValueOrDefault(key) is { Model.IsCompletedSuccessfully: true } ready)
        {
            return ready;
        }

        lock (_lock)
        {
            return _entries.GetValueOrDefault(key) is { Model.IsFaulted: false } entry
                ? entry
                : _entries[key] = new(fresh => LoadAsync(model, fresh));
        }
    }

    private async Task<PreparedModel> LoadAsync(ModelDefinition model, Entry entry)
    {
        try
        {
            return await PrepareAsync(model, ReadAsync, entry, CancellationToken.None);
        }
        catch (RefusalException refusal) when (refusal.Status == HttpStatusCode.BadRequest)
        {
            // It was sound when it was stored, and the client who now asks is not at fault.
            throw _store.Unreadable(model.Name, $"cannot be prepared, and may be damaged: {refusal.Message}");
        }

        async Task<ArraySegment<byte>> ReadAsync()
        {
            ArraySegment<byte> matrix = await _store.ReadMatrixAsync(model);
            Drop(model.Name, revision => revision != model.Revision && IsPrepared(model.Name, revision));
            return matrix;
        }
    }

    /// <summary>Set-ups that run together stay within the memory for models too.</summary>
    private async Task<PreparedModel> PrepareAsync(
        ModelDefinition definition, Func<Task<ArraySegment<byte>>> readUpload, Entry entry, CancellationToken cancellation)
    {
        await _setUps.WaitAsync(cancellation);
        try
        {
            using MemoryBudget.Share memory = _preparing.Open();
            Recipe recipe = RefusalException.From(() => Recipe.Parse(definition.Options));

            // An upload is held twice: as it was stored, and as numbers.
            await ReserveAsync(recipe.Matrix is null ? 2L * sizeof(double) * definition.Rows * definition.Columns : 0);
            ArraySegment<byte> upload = await readUpload();
            SolveModel model = RefusalException.From(() => recipe.Read(upload));
            long bytes = Affordable((Margin * SolverMemory.Bytes(model, _settings.Workers)) + FixedBytes);
            await ReserveAsync(bytes);
            PreparedModel prepared = RefusalException.From(() => PreparedModel.Of(model, recipe.Description.TimeLimit, _settings.Workers));
            entry.Bytes = bytes;
            return prepared;

            async Task ReserveAsync(long total)
            {
                await memory.TakeAsync(Math.Max(0, total - memory.Bytes), deadline: null, cancellation);
                MakeRoom();
            }
        }
        finally
        {
            _setUps.Release();
        }
    }

    private long Affordable(double bytes) => bytes <= _settings.Memory ? (long)bytes : throw RefusalException.TooLarge(
        $"The model needs {bytes / 1e6:N0} MB, and a silo has {_settings.Memory / 1e6:N0} MB for models.");

    /// <summary>Drops the longest unused until the rest fit beside the set-ups. A solve that is running keeps its model.</summary>
    private void MakeRoom()
    {
        lock (_lock)
        {
            long excess = _preparing.Taken + _entries.Sum(pair => pair.Value.Bytes) - _settings.Memory;
            foreach (var pair in Prepared.OrderByDescending(pair => pair.Value.Unused))
            {
                excess -= excess > 0 && Evict(pair, "memory") ? pair.Value.Bytes : 0;
            }
        }
    }

    private bool Evict(KeyValuePair<(string, Guid), Entry> pair, string cause)
    {
        bool isRemoved = _entries.TryRemove(pair);
        _evictions.Add(isRemoved && pair.Value.Model.IsCompletedSuccessfully ? 1 : 0, tag: new("hpsparse.cause", cause));
        return isRemoved;
    }

    private sealed class Entry
    {
        private long _lastUse = Stopwatch.GetTimestamp();

        public Entry(Func<Entry, Task<PreparedModel>> prepare) => Model = Task.Run(() => prepare(this));

        public Task<PreparedModel> Model { get; }

        /// <summary>Zero until it is prepared.</summary>
        public long Bytes { get; set; }

        public TimeSpan Unused => Stopwatch.GetElapsedTime(_lastUse);

        public Task<PreparedModel> Use()
        {
            _lastUse = Stopwatch.GetTimestamp();
            return Model;
        }
    }
}
