namespace HpSparse.Solvers.Selection;

/// <summary>A method that offers supports to the <see cref="Referee{T}"/>. No one method wins on every matrix, and none needs to.</summary>
internal interface IProposer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>It is heard while any of these doubts remains.</summary>
    Doubt Answers { get; }

    /// <summary>Writes any number of offers to <see cref="Referee{T}.Proposal"/>, and has each considered.</summary>
    void Propose(Referee<T> referee);
}
