namespace Dsge.Estimation;

/// <summary>The range of one argument of an objective.</summary>
/// <param name="Lower">The lower bound, which may be infinite.</param>
/// <param name="Upper">The upper bound, which may be infinite.</param>
/// <param name="Typical">A positive size that stands in for the value's own when that is near zero.</param>
/// <param name="IsLogarithmic">Whether a step already is a relative change.</param>
internal readonly record struct Axis(double Lower, double Upper, double Typical, bool IsLogarithmic = false)
{
    /// <summary>The whole line, in the units of <see cref="ToFree"/>.</summary>
    public static Axis Free => new(double.NegativeInfinity, double.PositiveInfinity, 1, IsLogarithmic: true);

    public double Clamp(double x) => Math.Clamp(x, Lower, Upper);

    public double SizeAt(double x) => Math.Max(Math.Abs(x), Typical);

    public double LongestStepAt(double x) => 0.5 * (IsLogarithmic ? 1 : SizeAt(x));

    /// <summary>
    /// Maps the range onto the whole line, by a logarithm at each finite bound. A value on a bound moves a little inside,
    /// where the map is not yet flat.
    /// </summary>
    public double ToFree(double x)
    {
        double margin = 1e-3 * Math.Min(Typical, Upper - Lower), above = x > Lower ? x - Lower : margin, below = x < Upper ? Upper - x : margin;
        return (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => Math.Log(above / below),
            (true, false) => Math.Log(above),
            (false, true) => -Math.Log(below),
            _ => Math.Asinh(x / Typical),
        };
    }

    public double FromFree(double z) => Clamp((double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        (true, true) => z < 0 ? Lower + ((Upper - Lower) / (1 + Math.Exp(-z))) : Upper - ((Upper - Lower) / (1 + Math.Exp(z))),
        (true, false) => Lower + Math.Exp(z),
        (false, true) => Upper - Math.Exp(-z),
        _ => Typical * Math.Sinh(z),
    });
}

/// <summary>A function to minimise over a box. It is +∞ where it does not exist.</summary>
internal sealed record Objective(Func<double[], double> Function, Axis[] Axes)
{
    /// <summary>The same function without bounds, in which a step of one is a large but sane change of any argument.</summary>
    public Objective Unbounded() => new(z => Function(FromFree(z)), Array.ConvertAll(Axes, _ => Axis.Free));

    public double[] ToFree(double[] x) => [.. Axes.Select((axis, i) => axis.ToFree(x[i]))];

    public double[] FromFree(double[] z) => [.. Axes.Select((axis, i) => axis.FromFree(z[i]))];

    /// <summary>The value with one argument moved.</summary>
    public double Moved(double[] x, int i, double step)
    {
        double kept = x[i];
        x[i] += step;
        double value = Function(x);
        x[i] = kept;
        return value;
    }
}

/// <summary>An argument of an objective, with the value there.</summary>
internal readonly record struct Point(double[] X, double Value);
