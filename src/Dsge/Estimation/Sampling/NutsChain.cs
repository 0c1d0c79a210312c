namespace Dsge.Estimation;

/// <summary>
/// The No-U-Turn sampler with multinomial selection. A trajectory doubles, forwards or backwards, until it turns.
/// A doubling that meets a point without a posterior is dropped whole, just as one that turns inside is. That rule is the same from
/// every point of the trajectory, so the edge of determinacy costs time but causes no bias.
/// </summary>
internal sealed class NutsChain(Nuts sampler, int index, int dimension, int seed) : Chain(sampler, index, seed)
{
    protected override double TargetAcceptance => sampler.TargetAcceptance;

    protected override double FirstStep => Math.Pow(dimension, -0.25);

    protected override double Trust => 2 + (dimension / 4.0);

    protected override Transition Move(FreePosterior posterior, Transition last, Region region, RandomStream random)
    {
        Phase start = new(last.Position, last.Gradient, region.Metric.Pull(last.Gradient), random.Normals(dimension));
        return new Trajectory(posterior, region.Metric, start, random).Run(Math.Exp(region.LogStep), sampler.MaxDepth);
    }

    /// <summary>A position with its momentum. The force and the momentum are in the metric's coordinates.</summary>
    private sealed record Phase(Position Position, double[] Gradient, double[] Force, double[] Momentum)
    {
        public double Energy => (Momentum.Dot(Momentum) / 2) - Position.LogDensity;
    }

    /// <summary>Consecutive phases, with one drawn by weight, the log of their total weight, and the sum of their momenta.</summary>
    private sealed record Tree(Phase First, Phase Last, Phase Chosen, double LogWeight, double[] Momenta)
    {
        public Tree Reversed() => this with { First = Last, Last = First };
    }

    private sealed class Trajectory(FreePosterior posterior, Metric metric, Phase start, RandomStream random)
    {
        private const double DivergentError = 1000;

        /// <summary>A step that leaves the posterior from a phase with this much energy error is the integrator's fault, not the edge's.</summary>
        private const double SuspectError = 10;

        private readonly double _energy = start.Energy;
        private Mishaps _mishaps;
        private double _acceptance;
        private int _steps;

        public Transition Run(double step, int maxDepth)
        {
            Tree tree = new(start, start, start, 0, start.Momentum);
            bool turned = false;
            for (int depth = 0; depth < maxDepth && !turned; depth++)
            {
                // The tree is kept so that it grows from its last phase.
                (tree, step) = random.NextDouble() < 0.5 ? (tree, step) : (tree.Reversed(), -step);
                if (Grow(tree.Last, step, depth) is not { } more)
                {
                    turned = true;
                    break;
                }

                // Favouring the new half over the old moves further, and keeps the distribution.
                tree = Join(tree, more, more.LogWeight - tree.LogWeight, out turned);
            }

            return new(tree.Chosen.Position, tree.Chosen.Gradient, _steps == 0 ? 0 : _acceptance / _steps, _mishaps | (turned ? 0 : Mishaps.Depth));
        }

        private static bool Turns(Phase first, Phase last, double[] momenta) => first.Momentum.Dot(momenta) <= 0 || last.Momentum.Dot(momenta) <= 0;

        [MethodImpl(Hot)]
        private Tree? Grow(Phase from, double step, int depth)
        {
            if (depth == 0)
            {
                return Leap(from, step);
            }

            if (Grow(from, step, depth - 1) is not { } near || Grow(near.Last, step, depth - 1) is not { } far)
            {
                return null;
            }

            Tree whole = Join(near, far, far.LogWeight - Vectors.LogSum(near.LogWeight, far.LogWeight), out bool turned);
            return turned ? null : whole;
        }

        /// <summary>Each half is also tested with one phase of the other, which catches a turn that falls on the joint.</summary>
        [MethodImpl(Hot)]
        private Tree Join(Tree near, Tree far, double logChanceOfFar, out bool turned)
        {
            double[] momenta = near.Momenta.Plus(far.Momenta);
            turned = Turns(near.First, far.Last, momenta)
                || Turns(near.First, far.First, near.Momenta.Plus(far.First.Momentum))
                || Turns(near.Last, far.Last, far.Momenta.Plus(near.Last.Momentum));
            Phase chosen = Math.Log(random.NextDouble()) < logChanceOfFar ? far.Chosen : near.Chosen;
            return new(near.First, far.Last, chosen, Vectors.LogSum(near.LogWeight, far.LogWeight), momenta);
        }

        [MethodImpl(Hot)]
        private Tree? Leap(Phase from, double step)
        {
            double[] halfway = from.Momentum.Plus(from.Force, step / 2), z = metric.Move(from.Position.Z, step, halfway), gradient = new double[z.Length];
            double value = posterior.Evaluate(z, gradient);

            // No step size avoids an edge, so such a step does not count against it, unless it is the only one.
            if (double.IsNegativeInfinity(value) && from.Energy - _energy < SuspectError)
            {
                _mishaps |= Mishaps.Edge;
                return null;
            }

            double[] force = metric.Pull(gradient);
            Phase next = new(new(z, value), gradient, force, halfway.Plus(force, step / 2));
            double error = next.Energy - _energy;
            _steps++;
            if (!(error < DivergentError))
            {
                _mishaps |= Mishaps.Divergence;
                return null;
            }

            _acceptance += Math.Min(1, Math.Exp(-error));
            return new(next, next, next, -error, next.Momentum);
        }
    }
}
