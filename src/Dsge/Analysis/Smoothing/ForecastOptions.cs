namespace Dsge;

/// <summary>Options of a forecast.</summary>
public sealed record ForecastOptions : BandOptions
{
    /// <summary>How many periods after the data to forecast. By default 8, or up to the last condition if that is later.</summary>
    public int? Periods { get; init; }

    /// <summary>
    /// Paths that some variables or shocks must follow, in levels, dated after the data. NaN leaves a period free.
    /// The shocks that bring them about come as surprises.
    /// </summary>
    public TimeSeries? Conditions { get; init; }

    /// <summary>
    /// The shocks that alone may bring the conditions about, in the periods that have conditions, as with Dynare's <c>controlled_varexo</c>.
    /// By default the conditions are news about all shocks and the current state, and the forecast is the distribution given that news.
    /// </summary>
    public IReadOnlyList<string>? ControlledShocks { get; init; }

    internal override void Validate()
    {
        base.Validate();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Periods ?? 1, nameof(Periods));
        if (ControlledShocks is not null && Conditions is null)
        {
            throw new ArgumentException("ControlledShocks needs Conditions for them to meet.");
        }
    }
}
