namespace Dsge;

/// <summary>Options of <see cref="TimeSeries.Read"/>.</summary>
public sealed record ReadOptions
{
    /// <summary>The series to read from a MATLAB file, which may hold other things too. By default, all its vectors. A CSV file is read whole.</summary>
    public IReadOnlyList<string>? Series { get; init; }
}
