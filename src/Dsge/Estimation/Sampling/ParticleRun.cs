using Dsge.Modeling;
using Dsge.Numerics;

namespace Dsge.Estimation;

/// <summary>A point, with the log prior of its coordinates and the log likelihood.</summary>
internal sealed record Particle(Position Position, double LogPrior, double LogLikelihood)
{
    public double[] Z => Position.Z;
}

/// <summary>
/// Sequential Monte Carlo through the densities prior·likelihood^φ. Each stage raises φ as far as the weights allow, resamples and
/// mutates; the product of the mean weights is the marginal likelihood. A stage changes the run only at its end.
/// </summary>
internal sealed class ParticleRun(SequentialMonteCarlo sampler, FreePosterior posterior, SamplingOptions options) : SamplingRun(posterior, options)
{
    private const int MostAttempts = 100_000;

    /// <summary>Resampling keeps relatives side by side, so that parts of the population can be compared as chains are.</summary>
    private const int Parts = 4;

    private List<Particle> _particles = [];
    private double _power;
    private double _firstPower;
    private double _logMarginal;
    private int _stages;
    private Mutation.Tuning _tuning = Mutation.Tuning.First;

    public override bool IsFinished => _power == 1;

    public override IEnumerable<Position> Probes => _particles.OrderByDescending(particle => particle.LogLikelihood).Take(Parts).Select(particle => particle.Position);

    /// <summary>The power grows about geometrically.</summary>
    protected override EstimationProgress Progress => new(EstimationStage.Tempering, IsFinished ? 1 : 1 - (Math.Log(_power) / Math.Log(_firstPower)));

    public override void Transfer(Archive archive)
    {
        (_power, _firstPower) = (archive.Transfer(_power), archive.Transfer(_firstPower));
        (_logMarginal, _stages) = (archive.Transfer(_logMarginal), archive.Transfer(_stages));
        _tuning = new(archive.Transfer(_tuning.Step), archive.Transfer(_tuning.Acceptance));
        _particles = archive.Transfer(_particles, p => new Particle(archive.Transfer(p?.Position), archive.Transfer(p?.LogPrior), archive.Transfer(p?.LogLikelihood)));
    }

    /// <summary>
    /// A draw without a likelihood has weight zero. It is replaced, so that no particle is wasted, and the share that had one
    /// enters the marginal likelihood, as does the mass that truncation left the priors.
    /// </summary>
    protected override void Start()
    {
        Options.Progress?.Report(new(EstimationStage.Tempering, 0));
        var particles = new Particle[sampler.Particles];
        long attempts = 0;
        Workers.For(particles.Length, (i, own) =>
        {
            RandomStream random = new RandomStream(Options.Seed).At(RandomStream.Purpose.PriorDraw, i);
            for (int attempt = 1; particles[i] is null; attempt++)
            {
                Particle draw = own.EvaluateApart(Axis.ToFree(own.Axes, own.Posterior.DrawFromPrior(random)));
                Interlocked.Increment(ref attempts);
                particles[i] = double.IsFinite(draw.Position.LogDensity) ? draw
                    : attempt < MostAttempts ? null!
                    : throw Starts.NoneInPrior(own.Posterior, MostAttempts);
            }
        });
        _particles = [.. particles];
        _logMarginal = Math.Log((particles.Length - 1.0) / (attempts - 1)) + Posterior.Posterior.Priors.Values.Sum(prior => Math.Log(prior.Mass));
    }

    protected override void Advance()
    {
        double top = _particles.Max(particle => particle.LogLikelihood);
        double[] WeightsAt(double power) => [.. _particles.Select(particle => Math.Exp((power - _power) * (particle.LogLikelihood - top)))];
        bool IsTooFar(double[] weights) => Math.Pow(weights.Sum(), 2) < sampler.EffectiveShare * weights.Length * weights.Dot(weights);

        double next = IsTooFar(WeightsAt(1)) ? Bisection.FirstTrue(_power, 1, power => IsTooFar(WeightsAt(power))) : 1;
        double[] weights = WeightsAt(next);
        Particle[] particles = Resample(weights);
        _tuning = new Mutation(particles, next, Options.Seed, _stages).Run(Workers, _tuning);
        _logMarginal += ((next - _power) * top) + Math.Log(weights.Average());
        (_particles, _firstPower, _power, _stages) = ([.. particles], _stages == 0 ? next : _firstPower, next, _stages + 1);
    }

    protected override SamplingResult Finish() =>
        new(Tabulate(_particles.Count % Parts == 0 ? Parts : 1, _particles.Select(particle => particle.Position), _particles.Select(_ => false)))
        {
            Heading = $"{Heading}: {Wording.Count(_particles.Count, "particle")} in {Wording.Count(_stages, "stage")}",
            Priors = Posterior.Posterior.Priors,
            MarginalLikelihood = ("tempering", _logMarginal),
            AcceptanceRate = _tuning.Acceptance,
            Remedy = "Use more particles.",
        };

    /// <summary>Systematic resampling: one random offset, and evenly spaced marks on the weights' running sum.</summary>
    private Particle[] Resample(double[] weights)
    {
        var chosen = new Particle[weights.Length];
        double offset = new RandomStream(Options.Seed).At(RandomStream.Purpose.Resampling, _stages).NextDouble(), spacing = weights.Average(), sum = weights[0];
        for (int i = 0, source = 0; i < chosen.Length; i++)
        {
            while (sum < (i + offset) * spacing && source + 1 < weights.Length)
            {
                sum += weights[++source];
            }

            chosen[i] = _particles[source];
        }

        return chosen;
    }
}
