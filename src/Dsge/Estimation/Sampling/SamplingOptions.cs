namespace Dsge;

/// <summary>Options of <see cref="DsgeModel.Sample"/>.</summary>
public sealed record SamplingOptions : EstimationOptions
{
    /// <summary>The method, with its settings. The default is <see cref="Nuts"/>.</summary>
    public Sampler Sampler { get; init; } = new Nuts();

    /// <summary>
    /// The path of a file in which the run keeps its state. If the file exists, the run resumes from it, and ends with the
    /// draws that it would have had without the break. The file is left in place at the end. By default there is none.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>The time between two checkpoints. One is also written at the start, on cancellation and at the end. The default is 10 seconds.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(10);

    internal override void Validate()
    {
        base.Validate();
        ArgumentNullException.ThrowIfNull(Sampler);
        ArgumentOutOfRangeException.ThrowIfLessThan(CheckpointInterval, TimeSpan.Zero);
        ArgumentException.ThrowIfNullOrWhiteSpace(Checkpoint ?? "none", nameof(Checkpoint));
        Sampler.Validate();
    }
}
