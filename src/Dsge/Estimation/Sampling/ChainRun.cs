using System.Diagnostics;
using Dsge.Modeling;

namespace Dsge.Estimation;

/// <summary>Runs independent chains, in turns of equal time, until they have their draws. The timing never shows in the result.</summary>
internal sealed class ChainRun(ChainSampler sampler, FreePosterior posterior, SamplingOptions options) : SamplingRun(posterior, options)
{
    private const int FewestDraws = 500;
    private const int MostDraws = 20_000;

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(40);

    private readonly Chain[] _chains = [.. Enumerable.Range(0, sampler.Chains).Select(i => sampler.CreateChain(i, posterior.Dimension, options.Seed))];
    private readonly ModeSurvey _modes = new();

    /// <summary>How many draws each chain is to have at the next test of convergence.</summary>
    private int _draws = sampler.Draws ?? FewestDraws;
    private bool _finished;

    public override bool IsFinished => _finished;

    public override IEnumerable<Position> Probes => _chains.Select(chain => chain.Last.Position);

    protected override EstimationProgress Progress => _chains.Average(chain => chain.Warmth) is < 1 and var warmth
        ? new(EstimationStage.WarmingUp, warmth)
        : new(EstimationStage.Sampling, _chains.Average(chain => chain.Draws.Count) / _draws);

    public override void Transfer(Archive archive)
    {
        (_draws, _finished) = (archive.Transfer(_draws), archive.Transfer(_finished ? 1 : 0) == 1);
        _modes.Transfer(archive);
        Array.ForEach(_chains, chain => chain.Transfer(archive));
    }

    protected override void Start()
    {
        List<(double[] Mode, Metric Metric)> modes = _modes.Run(Posterior, Options);
        Array.ForEach(_chains, chain => chain.Start(Posterior, modes));
    }

    protected override void Advance()
    {
        // When the chains outnumber the threads, those that lag go first, so that all end together.
        Chain[] behind = [.. _chains.Where(chain => !HasItsDraws(chain)).OrderBy(chain => chain.Iterations).Take(Options.Threads)];
        Workers.For(behind.Length, (i, own) =>
        {
            for (long start = Stopwatch.GetTimestamp(); !HasItsDraws(behind[i]) && Stopwatch.GetElapsedTime(start) < Turn;)
            {
                behind[i].Advance(own);
            }
        });

        if (Array.TrueForAll(_chains, HasItsDraws))
        {
            _finished = sampler.Draws is not null || _draws >= MostDraws || HaveConverged();
            _draws = _finished ? _draws : Math.Min(MostDraws, _draws + (_draws / 200 * 50));
        }
    }

    protected override SamplingResult Finish()
    {
        List<Transition> kept = Kept();
        int cutOff = kept.Count(step => step.Mishaps.HasFlag(Mishaps.Depth));
        List<string> warnings = [.. _modes.Warn(Posterior, kept.ConvertAll(step => step.Position.Z))];
        if (cutOff > kept.Count / 10)
        {
            warnings.Add(FormattableString.Invariant($"{cutOff} of {kept.Count} trajectories were cut off by MaxDepth. Raise it, or lengthen the warm-up."));
        }

        return new(Tabulate(kept))
        {
            Heading = $"{Heading}: {Wording.Count(_chains.Length, "chain")} of {Wording.Count(_draws, "draw")}",
            Priors = Posterior.Posterior.Priors,
            MarginalLikelihood = ("modified harmonic mean", HarmonicMean.Estimate(kept, Workers, Options.Seed)),
            AcceptanceRate = kept.Average(step => step.Acceptance),
            EdgeHits = kept.Count(step => step.Mishaps.HasFlag(Mishaps.Edge)),
            Warnings = warnings,
        };
    }

    private bool HasItsDraws(Chain chain) => chain.Draws.Count >= _draws;

    private List<Transition> Kept() => [.. _chains.SelectMany(chain => chain.Draws)];

    private DrawTable Tabulate(List<Transition> kept) =>
        Tabulate(_chains.Length, kept.Select(step => step.Position), kept.Select(step => step.Mishaps.HasFlag(Mishaps.Divergence)));

    private bool HaveConverged()
    {
        DrawTable table = Tabulate(Kept());
        bool converged = true;
        Workers.For(Posterior.Dimension, (i, _) =>
        {
            if (Volatile.Read(ref converged) && !Convergence.Of(table.Column(i), table.Chains).IsGood)
            {
                converged = false;
            }
        });
        return converged;
    }
}
