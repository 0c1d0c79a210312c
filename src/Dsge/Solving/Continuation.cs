using Dsge.Modeling;

namespace Dsge.Solving;

/// <summary>Follows a steady state along the line from its anchor's values to the given ones. A step doubles after a success, and halves after a failure.</summary>
internal sealed class Continuation(ModelCode code, Anchor anchor, Linearization linear)
{
    private const int MostSteps = 1000;
    private const double ShortestStep = 1e-6;

    private readonly double[] _target = new double[anchor.Values.Length];
    private readonly double[] _reached = new double[anchor.Unknowns.Length];

    /// <summary>On success, the invariants and the unknowns are those of the given values.</summary>
    [MethodImpl(Hot)]
    public bool TryFollow()
    {
        linear.Given.AsSpan().CopyTo(_target);
        anchor.Unknowns.AsSpan().CopyTo(_reached);
        double left = 1, step = 1;
        for (int count = 0; count < MostSteps && left > 0 && step >= ShortestStep; count++)
        {
            double next = Math.Max(0, left - step);
            (left, step) = TrySolveAt(next) ? (next, 2 * step) : (left, (left - next) / 2);
        }

        _target.AsSpan().CopyTo(linear.Given);
        return left == 0;
    }

    /// <param name="left">The share of the way that is still to go from there.</param>
    [MethodImpl(Hot)]
    private bool TrySolveAt(double left)
    {
        for (int i = 0; i < _target.Length; i++)
        {
            linear.Given[i] = _target[i] + (double.IsNaN(anchor.Values[i]) ? 0 : left * (anchor.Values[i] - _target[i]));
        }

        code.Prepare(linear.Given, linear.Invariants, linear.Unknowns);
        _reached.AsSpan().CopyTo(linear.Unknowns);
        foreach (NewtonSolver block in linear.Blocks)
        {
            if (!block.TryRefine())
            {
                return false;
            }
        }

        linear.Unknowns.AsSpan().CopyTo(_reached);
        return true;
    }
}
