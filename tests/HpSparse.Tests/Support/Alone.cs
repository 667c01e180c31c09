namespace HpSparse.Tests.Support;

/// <summary>Tests that force collections. Beside others, each collection would stop them all and have their memory to walk.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
