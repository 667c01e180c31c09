namespace HpSparse.Experiments;

/// <summary>How one method did on one problem.</summary>
/// <param name="Deviation">‖ŝ − s‖².</param>
/// <param name="Iterations">In the method's own unit.</param>
/// <param name="SetUp">The time to prepare for the problem's matrix.</param>
/// <param name="Solve">The time for the problem itself.</param>
internal readonly record struct Outcome(double Deviation, int Iterations, TimeSpan SetUp, TimeSpan Solve);
