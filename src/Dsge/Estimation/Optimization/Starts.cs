using Dsge.Modeling;

namespace Dsge.Estimation;

/// <summary>Chooses the points that searches start from. Each has a value and a gradient, and depends only on the seed and its number.</summary>
internal static class Starts
{
    private const int MostPriorDraws = 5000;

    /// <summary>A start from the prior is the best of this many draws that have a likelihood.</summary>
    private const int Candidates = 10;

    /// <summary>The model's own values, which must work, and points around them.</summary>
    /// <param name="estimated">The parameters.</param>
    /// <param name="own">Their values.</param>
    /// <param name="axes">Their ranges.</param>
    /// <param name="works">Whether a point has a value and a gradient.</param>
    /// <param name="refusal">Explains why the values, which were tried last, do not.</param>
    /// <param name="options">For the seed and the number of restarts.</param>
    public static List<double[]> AroundOwn(
        EstimatedParameter[] estimated, double[] own, Axis[] axes, Func<double[], bool> works, Func<DsgeException> refusal, EstimationOptions options)
    {
        if (estimated.Zip(own).FirstOrDefault(pair => pair.Second < pair.First.Lower || pair.Second > pair.First.Upper) is ({ } parameter, var value))
        {
            throw new DsgeException($"The estimation cannot start with '{parameter.Name}' at {TextTable.Brief(value)}, outside its range "
                + $"from {TextTable.Brief(parameter.Lower)} to {TextTable.Brief(parameter.Upper)}.");
        }

        // A slope may be infinite on a bound alone, and a search begins by stepping inside.
        double[] first = new[] { own, Inside(axes, own), own }.FirstOrDefault(works) ?? throw refusal();
        return [first, .. Others(options, axes.Length, (_, random) => Around(first, axes, works, random))];
    }

    /// <summary>The model's values come first. Where they have no posterior, the priors' means take their place, or else a draw.</summary>
    public static List<double[]> ForPosterior(LogPosterior posterior, Axis[] axes, EstimationOptions options)
    {
        double[] gradient = new double[axes.Length];
        bool Works(double[] theta) => double.IsFinite(posterior.Evaluate(theta, gradient));
        double[] Draw(RandomStream random)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            return posterior.DrawFromPrior(random);
        }

        double[]? FromPrior(RandomStream random) =>
            Enumerable.Range(0, MostPriorDraws).Select(_ => Draw(random)).Where(Works).Take(Candidates).MaxBy(theta => posterior.Evaluate(theta));

        double[][] given = [posterior.InitialValues(), [.. posterior.Priors.Values.Select(prior => prior.Mean)]];
        double[] first = given.Where(Works).Select(theta => Inside(axes, theta)).FirstOrDefault(Works)
            ?? FromPrior(new RandomStream(options.Seed).At(RandomStream.Purpose.Start, -1))
            ?? throw NoneInPrior(posterior, MostPriorDraws);
        return [first, .. Others(options, axes.Length, (number, random) => number % 2 == 0 ? FromPrior(random) : Around(first, axes, Works, random))];
    }

    /// <param name="posterior">Its last evaluation is a draw that failed.</param>
    /// <param name="draws">How many did.</param>
    public static DsgeException NoneInPrior(LogPosterior posterior, int draws) => new(
        posterior.Status,
        $"The estimation cannot start: none of {Wording.Count(draws, "draw")} from the prior has a likelihood. At the last of them: {posterior.ExplainStatus()}");

    private static IEnumerable<double[]> Others(EstimationOptions options, int dimension, Func<int, RandomStream, double[]?> draw) =>
        Enumerable.Range(0, options.Restarts ?? (4 + (32 / dimension)))
            .Select(number => draw(number, new RandomStream(options.Seed).At(RandomStream.Purpose.Start, number)))
            .OfType<double[]>();

    private static double[] Inside(Axis[] axes, double[] x) =>
        [.. axes.Select((axis, i) => x[i] == axis.Lower || x[i] == axis.Upper ? axis.FromFree(axis.ToFree(x[i])).X : x[i])];

    /// <summary>Draws ever closer to the centre until one works.</summary>
    private static double[]? Around(double[] centre, Axis[] axes, Func<double[], bool> works, RandomStream random)
    {
        double[] free = Axis.ToFree(axes, centre);
        for (double spread = 0.7; spread > 0.01; spread *= 0.9)
        {
            double[] x = Axis.FromFree(axes, [.. free.Zip(random.Normals(free.Length), (z, noise) => z + (spread * noise))]);
            if (works(x))
            {
                return x;
            }
        }

        return null;
    }
}
