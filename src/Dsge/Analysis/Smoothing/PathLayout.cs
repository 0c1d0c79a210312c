namespace Dsge.Analysis;

/// <summary>Cuts a smoother's numbers into those of the variables, the shocks and the measurement errors.</summary>
internal sealed class PathLayout(Smoother smoother)
{
    private readonly Shape<TimeSeries>[] _shapes =
    [
        .. new[] { ("variables", smoother.Description.Variables), ("shocks", smoother.Description.Shocks), ("measurement errors", smoother.Disturbances[smoother.Description.Shocks.Count..]) }
            .Select(part => Shapes.OfSeries(part.Item2, smoother.Sample.Start, smoother.Sample.Periods, $"the {part.Item1} of {smoother.Description.Name}")),
    ];

    public TimeSeries[] Split(double[] values) => Split(values, (shape, own) => shape.Build(own));

    public TResult[] Split<TNumber, TResult>(TNumber[] numbers, Func<Shape<TimeSeries>, TNumber[], TResult> build)
    {
        int end = 0;
        return Array.ConvertAll(_shapes, shape => build(shape, numbers[end..(end += shape.Names.Count * shape.Places.Count)]));
    }
}
