using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace HpSparse.Server.Models;

/// <summary>
/// Whether the cluster still counts this silo in. Orleans's own status says so too late after a pause, and never after Redis has
/// lost its data, so the table itself is read.
/// </summary>
internal sealed partial class Membership(IMembershipTable table, ILocalSiloDetails silo, ILogger<Membership> log)
{
    private const string Expelled =
        "This silo is no longer a member of its cluster: it was voted dead, or Redis lost its data. Restart it.";

    private int _isLogged;

    /// <summary>A silo that is leaving is still a member, and finishes what it has accepted.</summary>
    public async Task RequireAsync(CancellationToken cancellation)
    {
        if (await ReadStatusAsync(cancellation) is null or SiloStatus.Dead)
        {
            if (Interlocked.Exchange(ref _isLogged, 1) == 0)
            {
                LogExpelled();
            }

            throw RefusalException.Unavailable(Expelled);
        }
    }

    private async Task<SiloStatus?> ReadStatusAsync(CancellationToken cancellation)
    {
        try
        {
            return (await table.ReadAllAsync(cancellation)).TryGet(silo.SiloAddress)?.Item1.Status;
        }
        catch (RedisClusteringException)
        {
            // The whole table is gone.
            return null;
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            throw RefusalException.Unavailable("The store of the cluster's members did not answer.");
        }
    }

    [LoggerMessage(LogLevel.Error, Expelled)]
    private partial void LogExpelled();
}
