using MathNet.Numerics.Distributions;

namespace Dsge.Estimation;

/// <summary>
/// Metropolis steps on random blocks of decorrelated coordinates, until the particles have forgotten where resampling left them.
/// A step is autoregressive, w ← √(1 − β²)w + βξ, and keeps a Student t fit to the particles. A small β is a random walk, and β = 1
/// is a fresh draw, which can reach another mode. Each half of the particles uses the fit to the other, so none shapes its own proposal.
/// </summary>
internal sealed class Mutation
{
    private const int LargestBlock = 8;
    private const double Freedom = 8;
    private const double TargetAcceptance = 0.35;
    private const double ShareOfFreshDraws = 0.1;
    private const int MostSweeps = 30;
    private const double LargestMemory = 0.4;

    /// <summary>The last stage's particles are the draws, so they must mix further.</summary>
    private const double LargestLastMemory = 0.05;

    private readonly Particle[] _particles;
    private readonly double _power;
    private readonly int _seed;
    private readonly int _stage;
    private readonly (double[] Mean, Metric Metric)[] _fits;

    /// <param name="particles">They are replaced in place.</param>
    /// <param name="power">Of the likelihood.</param>
    /// <param name="seed">Of the run.</param>
    /// <param name="stage">Its number.</param>
    public Mutation(Particle[] particles, double power, int seed, int stage)
    {
        (_particles, _power, _seed, _stage) = (particles, power, seed, stage);
        double[][] points = Array.ConvertAll(particles, particle => particle.Z);
        _fits = [Metric.Fit(points[(points.Length / 2)..]), Metric.Fit(points[..(points.Length / 2)])];
    }

    public Tuning Run(Workers<FreePosterior> workers, Tuning tuning)
    {
        double[][] before = Whitened();
        double[] accepted = new double[_particles.Length];

        for (int sweep = 0; sweep < MostSweeps && (sweep == 0 || Memory(before, Whitened()) > (_power < 1 ? LargestMemory : LargestLastMemory)); sweep++)
        {
            long address = ((long)_stage << 32) + sweep;
            workers.For(_particles.Length, (i, posterior) =>
                accepted[i] = Sweep(i, posterior, tuning.Step, new RandomStream(_seed).At(RandomStream.Purpose.Mutation, i, address)));
            tuning = new(Math.Min(1, tuning.Step * Math.Exp(2 * (accepted.Average() - TargetAcceptance))), accepted.Average());
        }

        return tuning;
    }

    /// <summary>The mean, over the coordinates, of the correlation between two states of the population.</summary>
    [MethodImpl(Hot)]
    private static double Memory(double[][] before, double[][] after)
    {
        double[] first = Vectors.Mean(before), second = Vectors.Mean(after);
        double total = 0;
        for (int j = 0; j < first.Length; j++)
        {
            (double products, double squares) = (0, 0);
            for (int i = 0; i < before.Length; i++)
            {
                (double a, double b) = (before[i][j] - first[j], after[i][j] - second[j]);
                (products, squares) = (products + (a * b), squares + (((a * a) + (b * b)) / 2));
            }

            total += squares > 0 ? products / squares : 1;
        }

        return total / first.Length;
    }

    private (double[] Mean, Metric Metric) FitFor(int particle) => _fits[particle < _particles.Length / 2 ? 0 : 1];

    private double[][] Whitened() => [.. _particles.Select((particle, i) => FitFor(i).Metric.Whiten(particle.Z, FitFor(i).Mean))];

    /// <returns>The share of the blocks that moved.</returns>
    [MethodImpl(Hot)]
    private double Sweep(int index, FreePosterior posterior, double step, RandomStream random)
    {
        (double[] mean, Metric metric) = FitFor(index);
        double[] w = metric.Whiten(_particles[index].Z, mean);
        int[] order = new int[w.Length];
        for (int i = 0; i < order.Length; i++)
        {
            int other = (int)(random.NextDouble() * (i + 1));
            (order[i], order[other]) = (order[other], i);
        }

        int blocks = (w.Length + LargestBlock - 1) / LargestBlock, moved = 0;
        for (int b = 0; b < blocks; b++)
        {
            Particle current = _particles[index];
            ReadOnlySpan<int> block = order.AsSpan((b * w.Length / blocks)..((b + 1) * w.Length / blocks));
            double[] proposal = Propose(w, block, random.NextDouble() < ShareOfFreshDraws ? 1 : step, random, out double logRatio);
            Particle next = posterior.EvaluateApart(metric.Move(mean, 1, proposal));
            if (Math.Log(random.NextDouble()) < next.LogPrior - current.LogPrior + (_power * (next.LogLikelihood - current.LogLikelihood)) + logRatio)
            {
                (_particles[index], w, moved) = (next, proposal, moved + 1);
            }
        }

        return (double)moved / blocks;
    }

    /// <summary>A t variable is a normal one with a random scale, which is drawn given the block's present values.</summary>
    [MethodImpl(Hot)]
    private static double[] Propose(double[] w, ReadOnlySpan<int> block, double step, RandomStream random, out double logRatio)
    {
        double[] proposal = [.. w];
        double shape = (Freedom + block.Length) / 2, before = Freedom, after = Freedom;
        foreach (int i in block)
        {
            before += w[i] * w[i];
        }

        double spread = step / Math.Sqrt(Gamma.Sample(random, shape, before / 2)), kept = Math.Sqrt(1 - (step * step));
        foreach (int i in block)
        {
            proposal[i] = Normal.Sample(random, kept * w[i], spread);
            after += proposal[i] * proposal[i];
        }

        logRatio = shape * Math.Log(after / before);
        return proposal;
    }

    /// <param name="Step">β.</param>
    /// <param name="Acceptance">In the last sweep.</param>
    internal sealed record Tuning(double Step, double Acceptance)
    {
        public static Tuning First => new(1, 1);
    }
}
