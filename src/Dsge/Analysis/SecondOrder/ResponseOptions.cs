namespace Dsge;

/// <summary>Options of <see cref="SecondOrderSolution.ImpulseResponses"/>.</summary>
public sealed record ResponseOptions
{
    /// <summary>The shock, in standard deviations. The default is 1.</summary>
    public double Size { get; init; } = 1;

    /// <summary>The levels of some states before the shock, by names such as <c>k</c> or <c>k(-1)</c>. The others start at their steady state.</summary>
    public IReadOnlyDictionary<string, double>? From { get; init; }
}
