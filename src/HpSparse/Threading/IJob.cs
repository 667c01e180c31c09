namespace HpSparse.Threading;

/// <summary>Work that splits into independent parts.</summary>
internal interface IJob
{
    /// <summary>Does share <paramref name="part"/> of <paramref name="parts"/>. The result must not depend on which thread calls.</summary>
    void Run(int part, int parts);
}
