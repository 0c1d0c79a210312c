using Dsge.Modeling;

namespace Dsge.Data;

/// <summary>A real matrix, column after column.</summary>
internal sealed record MatlabArray(int Rows, int Columns, double[] Values)
{
    public bool IsVector => Rows == 1 || Columns == 1;
}

/// <summary>The variables of a .m or .mat file. Each vector is a series; as in Dynare, the text INIT__ may date them.</summary>
internal sealed class MatlabVariables(string source)
{
    /// <summary>Each is an array, or else why it is none.</summary>
    private readonly OrderedDictionary<string, (MatlabArray? Array, string? Fault)> _variables = [];

    public string? FirstDate { get; set; }

    public MatlabArray? this[string name] => _variables.GetValueOrDefault(name).Array;

    public void Set(string name, MatlabArray array) => _variables[name] = (array, null);

    /// <param name="name">The variable.</param>
    /// <param name="fault">Completes "'x' is no series: ".</param>
    public void Refuse(string name, string fault) => _variables[name] = (null, fault);

    public TimeSeries ToSeries(ReadOptions options)
    {
        IReadOnlyList<string>? wanted = options.Series;
        List<string> vectors = [.. _variables.Where(pair => pair.Value.Array is { IsVector: true, Values.Length: > 1 }).Select(pair => pair.Key)];
        IEnumerable<string>? names = wanted?.SelectMany(name => _variables.ContainsKey(name) ? [name] : vectors.Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)));
        List<(string Name, double[] Values)> series = [.. (names ?? vectors).Distinct().Select(name => (name, Vector(name)))];
        if (series.Count == 0)
        {
            throw new DsgeException(vectors.Count == 0 ? $"{source} has no vector of numbers." : $"{source} has none of {Wording.List(wanted!)}. Its vectors are {Wording.List(vectors)}.");
        }

        if (series.Find(other => other.Values.Length != series[0].Values.Length) is ({ } name, var values))
        {
            throw new DsgeException($"{source}: '{name}' has {Wording.Count(values.Length, "value")}, but '{series[0].Name}' has {series[0].Values.Length}. "
                + (wanted is null ? "Name the series to read in ReadOptions, or write" : "Write") + " NaN for a missing value.");
        }

        Period start = Period.Numbered(1);
        if (FirstDate is { } date && !(date.EndsWith('Y') && date.Length < 5) && !Period.TryParse(date, out start))
        {
            throw new DsgeException($"{source}: INIT__ is '{date}', which is not a year, a quarter or a month.");
        }

        return new TimeSeries(series.Select(one => one.Name), [.. series.Select(one => one.Values)], start, source)
        {
            LeftOut = [.. _variables.Where(pair => pair.Value.Array is null).Select(pair => (pair.Key, $"{source}: '{pair.Key}' is no series: {pair.Value.Fault}."))],
        };
    }

    private double[] Vector(string name)
    {
        (MatlabArray? Array, string? Fault) found = _variables[name];
        string? fault = found.Array switch
        {
            null => found.Fault,
            { Values: [] } => "it is empty",
            { IsVector: false } matrix => FormattableString.Invariant($"it is a matrix of {matrix.Rows} by {matrix.Columns}"),
            var vector when Array.FindIndex(vector.Values, double.IsInfinity) is >= 0 and int at => FormattableString.Invariant($"its element {at + 1} is infinite"),
            _ => null,
        };
        return fault is null ? found.Array!.Values : throw new DsgeException($"{source}: '{name}' is no series: {fault}.");
    }
}
