using MathNet.Numerics.LinearAlgebra;

namespace Dsge.Estimation;

/// <summary>
/// Gradients by differences, central wherever the bounds and the function allow. Each step is set from the curvature
/// that the last call saw, so that it suits its argument whatever the units.
/// </summary>
internal sealed class DifferenceGradient(Objective objective)
{
    private readonly double[] _steps = new double[objective.Axes.Length];

    /// <summary>The magnitude of each second derivative along an axis, kept positive.</summary>
    public double[] Curvatures { get; } = new double[objective.Axes.Length];

    /// <summary>For each argument, whether the function ceases to exist a step downhill.</summary>
    public bool[] Blocked { get; } = new bool[objective.Axes.Length];

    public Vector<double> At(Point point) => Vector<double>.Build.Dense(_steps.Length, i => Slope(point, i));

    private double Slope(Point point, int i)
    {
        (double[] x, double value) = point;
        Axis axis = objective.Axes[i];
        double size = axis.SizeAt(x[i]), step = Math.Min(_steps[i] > 0 ? _steps[i] : 1e-5 * size, (axis.Upper - axis.Lower) / 4);
        double Probe(double move) => axis.Clamp(x[i] + move) == x[i] + move ? objective.Moved(x, i, move) : double.NaN;

        double up = Probe(step), down = Probe(-step), slope = (up - down) / (2 * step), bend = up - (2 * value) + down;
        if (!double.IsFinite(slope))
        {
            (double near, double move) = double.IsFinite(up) ? (up, step) : (down, -step);
            bend = Probe(2 * move) - (2 * near) + value;
            (slope, bend) = double.IsFinite(bend) ? ((near - value - (bend / 2)) / move, bend) : (0, 0);
        }

        Blocked[i] = double.IsPositiveInfinity(slope < 0 ? up : down);

        // A second difference of this size stands well clear of rounding, and its step is a thousandth of a standard error.
        double wanted = Math.Max(1e-6, 1e-10 * Math.Abs(value));
        _steps[i] = Math.Clamp(step * Math.Clamp(Math.Sqrt(wanted / Math.Abs(bend)), 1e-3, 10), 1e-11 * size, 1e-3 * size);
        _steps[i] = Blocked[i] ? Math.Min(_steps[i], step) : _steps[i];
        Curvatures[i] = Math.Max(Math.Abs(bend) / (step * step), Math.Max(Math.Abs(slope), 1e-4 / size) / size);
        return slope;
    }
}
