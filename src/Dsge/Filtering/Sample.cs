using Dsge.Modeling;

namespace Dsge.Filtering;

/// <summary>The observed series over the periods that a likelihood covers. It never changes, so likelihoods may share it.</summary>
internal sealed class Sample
{
    /// <summary>Period after period, in the order of the model's observed variables.</summary>
    private readonly double[] _values;

    public Sample(ModelDescription model, TimeSeries data, LikelihoodOptions options)
    {
        if (model.Observed.Count == 0)
        {
            throw new DsgeException($"{model.Name} has no likelihood, because nothing is observed. Name the variables that the data measure in [Observed].");
        }

        if (model.Observed.Except(data.Names).ToList() is [var absent, ..] all)
        {
            throw new DsgeException($"{model.Name} observes {Wording.List(all.Select(name => $"'{name}'"))}, but the series of {data.Source} are "
                + $"{Wording.List(data.Names)}.{Wording.Suggestion(absent, data.Names.Except(model.Observed))}");
        }

        data = data.Slice(options.First, options.Last);
        (Start, Periods, Series, Presample) = (data.Start, data.Length, model.Observed.Count, options.Presample);
        if (Presample < 0 || Presample >= Periods)
        {
            throw new DsgeException($"The presample must be from 0 to {Periods - 1} periods, since the sample has {Periods}, but it is {Presample}.");
        }

        _values = new double[Periods * Series];
        for (int j = 0; j < Series; j++)
        {
            IReadOnlyList<double> series = data[model.Observed[j]];
            for (int t = 0; t < Periods; t++)
            {
                _values[(t * Series) + j] = series[t];
                Observations += t < Presample || double.IsNaN(series[t]) ? 0 : 1;
            }
        }

        if (Observations == 0)
        {
            throw new DsgeException($"Every observed value of {data.Source} from {Start + Presample} to {data.End} is missing.");
        }
    }

    public Period Start { get; }

    public int Periods { get; }

    public int Series { get; }

    public int Presample { get; }

    /// <summary>The number of values, after the presample, that are not missing.</summary>
    public int Observations { get; }

    public ReadOnlySpan<double> this[int period]
    {
        [MethodImpl(Inline)]
        get => _values.AsSpan(period * Series, Series);
    }

    /// <summary>The stretches in which nothing is missing.</summary>
    public List<(int First, int End)> CompleteRuns()
    {
        List<(int, int)> runs = [];
        for (int t = 0, first = 0; t <= Periods; t++)
        {
            if (t == Periods || this[t].Contains(double.NaN))
            {
                runs.Add((first, t));
                first = t + 1;
            }
        }

        return runs;
    }
}
