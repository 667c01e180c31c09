using System.Net;

namespace HpSparse.Server.Models;

/// <summary>Solves on this silo, with the current revision of a model.</summary>
internal sealed class Workshop(Leases leases, ModelCache cache, SolveQueue queue, MemoryBudget requests)
{
    public async Task<Answer> SolveAsync(string name, Question question, Deadline deadline, CancellationToken cancellation)
    {
        while (true)
        {
            Lease lease = await leases.GetAsync(name, deadline, cancellation);
            try
            {
                PreparedModel model = await cache.UseAsync(lease.Model, deadline, cancellation);
                Answer answer = await queue.RunAsync(() => model.Solve(question, deadline, cancellation), deadline, cancellation);
                return answer with { Revision = lease.Model.Revision };
            }
            catch (RefusalException changed) when (changed.Status == HttpStatusCode.Conflict)
            {
                leases.Drop(name);
            }
        }
    }

    /// <summary>The other silo holds memory for this request already. Were it to wait for ours, two could wait for each other.</summary>
    public async Task<Answer> SolveForAnotherAsync(string name, Question question, Deadline deadline, CancellationToken cancellation)
    {
        Lease lease = await leases.GetAsync(name, deadline, cancellation);
        using MemoryBudget.Share memory = requests.Open();
        return memory.TryTake(question.Bytes + question.AnswerBytes(lease.Model))
            ? await SolveAsync(name, question, deadline, cancellation)
            : throw RefusalException.Busy();
    }
}
