namespace Dsge;

/// <summary>Options of <see cref="Solution.Simulate(int, SimulationOptions?)"/>.</summary>
public sealed record SimulationOptions
{
    /// <summary>The same seed gives the same sample. The default is 0.</summary>
    public int Seed { get; init; }

    /// <summary>How many periods are drawn and dropped first, so that the sample forgets that it began at the steady state. The default is 500.</summary>
    public int BurnIn { get; init; } = 500;

    /// <summary>The date of the first period. By default, periods are numbered from 1.</summary>
    public Period? Start { get; init; }

    /// <summary>Whether observed variables include their measurement errors, as data would. The default is <see langword="true"/>.</summary>
    public bool MeasurementErrors { get; init; } = true;
}
