namespace Dsge.Estimation;

/// <summary>
/// One Markov chain. It warms up around each mode that was found, and then holds its tuning fixed. An iteration changes
/// the chain only at its end, and has random numbers of its own, so a chain may be stopped and saved at any moment.
/// </summary>
internal abstract class Chain(ChainSampler sampler, int index, int seed)
{
    private readonly RandomStream _random = new(seed);
    private List<Region> _regions = [];

    /// <summary>Only the last keeps its gradient.</summary>
    public List<Transition> Draws { get; private set; } = [];

    public int Iterations => _regions.Sum(region => region.Iterations) + Draws.Count;

    /// <summary>The share of the warm-up that is done.</summary>
    public double Warmth => sampler.WarmUp == 0 ? 1 : _regions.Average(region => region.Iterations) / sampler.WarmUp;

    public Transition Last => Draws.Count > 0 ? Draws[^1] : _regions[0].History[^1];

    protected abstract double TargetAcceptance { get; }

    protected abstract double FirstStep { get; }

    /// <summary>The number of draws that a metric is worth against new ones.</summary>
    protected abstract double Trust { get; }

    public void Start(FreePosterior posterior, IEnumerable<(double[] Mode, Metric Metric)> modes) => _regions =
        [.. modes.Select((mode, k) => Region.Around(mode.Mode, mode.Metric, FirstStep, posterior, _random.At(RandomStream.Purpose.ChainStart, index, k)))];

    public void Advance(FreePosterior posterior)
    {
        RandomStream random = _random.At(RandomStream.Purpose.Transition, index, Iterations);
        if (_regions.Find(region => region.Iterations < sampler.WarmUp) is { } cold)
        {
            cold.Learn(Move(posterior, cold.History[^1], cold, random), sampler.WarmUp, TargetAcceptance, Trust);
            return;
        }

        Draws.Add(_regions is [var only] ? Move(posterior, Last, only, random) : Jump(posterior, MoveInSomeRegion(posterior, random), random));
        if (Draws.Count > 1)
        {
            Draws[^2] = Draws[^2] with { Gradient = [] };
        }
    }

    public virtual void Transfer(Archive archive)
    {
        _regions = archive.Transfer(_regions, region => Region.Transfer(archive, region));
        Draws = Transition.Transfer(archive, Draws);
    }

    /// <summary>A reversible move, with a region's metric and step size.</summary>
    protected abstract Transition Move(FreePosterior posterior, Transition last, Region region, RandomStream random);

    /// <summary>log rₖ(z), for shares r that sum to one. The chain's target is the posterior times rₖ(z), whose margin in z is the posterior.</summary>
    private double LogShare(int k, double[] z) => _regions[k].Claim(z) - _regions.Select(region => region.Claim(z)).Aggregate(Vectors.LogSum);

    /// <summary>Draws k given z, and moves as that region does. The move keeps the posterior alone, so it is accepted by the ratio of the shares.</summary>
    private Transition MoveInSomeRegion(FreePosterior posterior, RandomStream random)
    {
        double[] z = Last.Position.Z;
        int k = 0;
        for (double left = random.NextDouble(); k + 1 < _regions.Count && (left -= Math.Exp(LogShare(k, z))) > 0;)
        {
            k++;
        }

        Transition next = Move(posterior, Last, _regions[k], random) with { Region = k };
        return Math.Log(random.NextDouble()) < LogShare(k, next.Position.Z) - LogShare(k, z) ? next : next with { Position = Last.Position, Gradient = Last.Gradient };
    }

    /// <summary>Proposes the point that lies in another region as this one lies in its own.</summary>
    private Transition Jump(FreePosterior posterior, Transition last, RandomStream random)
    {
        int k = last.Region, j = (k + 1 + (int)(random.NextDouble() * (_regions.Count - 1))) % _regions.Count;
        (Region here, Region there) = (_regions[k], _regions[j]);
        double[] z = there.Metric.Move(there.Centre, 1, here.Metric.Whiten(last.Position.Z, here.Centre)), gradient = new double[last.Gradient.Length];
        double value = posterior.Evaluate(z, gradient.Length > 0 ? gradient : null);
        double logRatio = value + LogShare(j, z) + there.Metric.LogVolume - last.Position.LogDensity - LogShare(k, last.Position.Z) - here.Metric.LogVolume;
        return Math.Log(random.NextDouble()) < logRatio ? last with { Position = new(z, value), Gradient = gradient, Region = j } : last;
    }
}
