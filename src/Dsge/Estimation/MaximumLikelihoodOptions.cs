namespace Dsge;

/// <summary>Options of <see cref="DsgeModel.MaximizeLikelihood"/>, beside those that choose the sample.</summary>
public sealed record MaximumLikelihoodOptions : LikelihoodOptions
{
    /// <summary>How many more searches start from random points around the model's values, in case there are several peaks. The default is 4.</summary>
    public int Restarts { get; init; } = 4;

    /// <summary>Chooses those points. The default is 0.</summary>
    public int Seed { get; init; }

    /// <summary>The most quasi-Newton steps that each search may take. The default is 2,000.</summary>
    public int MaxIterations { get; init; } = 2000;

    /// <summary>Stops the estimation with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}
