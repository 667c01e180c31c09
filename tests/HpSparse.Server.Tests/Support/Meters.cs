using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace HpSparse.Server.Tests;

/// <summary>Reads one server's instruments: the total of a counter, the count of a histogram, the level of any other.</summary>
internal sealed class Meters : IDisposable
{
    private readonly MeterListener _listener = new();
    private readonly ConcurrentDictionary<string, long> _values = new();

    public Meters(Meter meter)
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter == meter)
            {
                _values[instrument.Name] = 0;
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<int>((instrument, value, _, _) => Record(instrument, value));
        _listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => Record(instrument, value));
        _listener.SetMeasurementEventCallback<double>((instrument, _, _, _) => Record(instrument, 1));
        _listener.Start();
    }

    public long this[string name]
    {
        get
        {
            _listener.RecordObservableInstruments();
            return _values[name];
        }
    }

    public Task UntilAsync(string name, long value) => UntilAsync(name, found => found == value);

    public async Task UntilAsync(string name, Func<long, bool> isReached)
    {
        for (var deadline = Deadline.In(Client.Patience); !isReached(this[name]); await Task.Delay(10))
        {
            Assert.False(deadline.HasPassed, $"{name} is still {this[name]}.");
        }
    }

    public void Dispose() => _listener.Dispose();

    private void Record(Instrument instrument, long value) =>
        _values.AddOrUpdate(instrument.Name, value, (_, sum) => instrument.IsObservable ? value : sum + value);
}
