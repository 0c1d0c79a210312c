namespace Dsge;

/// <summary>Which periods of the data a likelihood covers.</summary>
public record LikelihoodOptions
{
    /// <summary>The first period that the filter reads, such as <c>"1965Q1"</c>. By default, the first of the data.</summary>
    public Period? First { get; init; }

    /// <summary>The last period that the filter reads. By default, the last of the data.</summary>
    public Period? Last { get; init; }

    /// <summary>How many periods, from <see cref="First"/> on, are filtered but left out of the sum, as with Dynare's <c>presample</c>.</summary>
    public int Presample { get; init; }
}
