using Dsge.Estimation;
using MathNet.Numerics.Statistics;

namespace Dsge.Analysis;

/// <summary>Computes a result at evenly spaced posterior draws, in parallel, and keeps each of its numbers' values in order.</summary>
internal sealed class PosteriorSweep
{
    private readonly Posterior _posterior;
    private readonly BandOptions _options;

    public PosteriorSweep(Posterior posterior, BandOptions? options)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        (_posterior, _options) = (posterior, options ?? new());
        _options.Validate();
    }

    /// <param name="create">Makes a thread's tool.</param>
    /// <param name="compute">The numbers at one draw, given by its position, with random numbers. Neighbours get opposite ones, which steadies means and medians.</param>
    /// <returns>For each number, its sorted values.</returns>
    public double[][] Run<TTool>(Func<TTool> create, Func<TTool, int, RandomStream, double[]> compute)
        where TTool : class
    {
        double[][] results = new double[Math.Min(_options.Draws, _posterior.Count)][];
        Workers<TTool> workers = new(create, _options.Threads);
        workers.For(results.Length, (i, tool) =>
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            int draw = (int)((long)i * _posterior.Count / results.Length);
            try
            {
                results[i] = compute(tool, draw, new RandomStream(_options.Seed) { IsMirrored = i % 2 == 1 }.At(RandomStream.Purpose.Analysis, i / 2));
            }
            catch (DsgeException error) when (error.Status is { } status)
            {
                throw new DsgeException(status, FormattableString.Invariant($"At draw {draw} of the posterior: {error.Message}"));
            }
        });

        double[][] sorted = Array.TrueForAll(results, result => result.Length == results[0].Length)
            ? new double[results[0].Length][]
            : throw new DsgeException("The result must have the same shape at every draw of the posterior.");
        workers.For((sorted.Length + 63) / 64, (piece, _) => Sort(results, sorted, 64 * piece, Math.Min(sorted.Length, 64 * (piece + 1))));
        return sorted;
    }

    public Bands<T> Summarize<T>(Shape<T> shape, double[][] sorted)
        where T : class => new(
            shape, Array.ConvertAll(sorted, ArrayStatistics.Mean), Array.ConvertAll(sorted, ArrayStatistics.StandardDeviation),
            probability => Array.ConvertAll(sorted, values => double.IsNaN(values[0]) ? double.NaN : SortedArrayStatistics.QuantileCustom(values, probability, QuantileDefinition.R7)),
            _options.Probability);

    /// <summary>NaN sorts first.</summary>
    [MethodImpl(Hot)]
    private static void Sort(double[][] results, double[][] sorted, int first, int end)
    {
        for (int number = first; number < end; number++)
        {
            double[] values = sorted[number] = new double[results.Length];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = results[i][number];
            }

            Array.Sort(values);
        }
    }
}
