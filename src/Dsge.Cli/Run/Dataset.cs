using Dsge.Generators.Frontends.Dynare;
using Dsge.Generators.Frontends.Dynare.Reading;
using Dsge.Modeling;

namespace Dsge.Cli.Run;

/// <summary>Data, and how Dynare's options say to read them.</summary>
internal sealed record Dataset(TimeSeries Series, LikelihoodOptions Options)
{
    /// <summary>The sample's and the filter's options.</summary>
    public static readonly string[] Keys = ["first_obs", "last_obs", "nobs", "presample", "prefilter", "loglinear", "logdata", "lik_init", "diffuse_filter", "xls_sheet", "xls_range"];

    private static readonly string[] Extensions = ["", ".m", ".mat", ".csv", ".xls", ".xlsx"];

    public TimeSeries Sample => Series.Slice(Options.First, Options.Last);

    /// <summary>The periods that count.</summary>
    public string Span => $"{Sample.Start + Options.Presample} to {Sample.End}";

    /// <summary>The file that an option names, from the model's folder, with or without its extension.</summary>
    public static string Locate(ModFile file, Settings settings, string key)
    {
        string path = ModSource.Beside(file.Source.Path, settings.Word(key) ?? throw settings.Mistake(key, "the name of a file"));
        return Extensions.Select(extension => path + extension).Where(File.Exists).ToList() switch
        {
            [var first, ..] found when first == path || found.Count == 1 => first,
            [] => throw new Generators.Syntax.SyntaxException(new(Generators.Diagnostics.Rules.MissingFile, settings.Find(key)!.Value!.Whole, new([$"There is no file {path}."]))),
            var found => throw settings.Mistake(key, $"a name with its extension, since there are {Wording.List(found.Select(name => Path.GetFileName(name)))}"),
        };
    }

    /// <summary>Several files join on their dates.</summary>
    public static Dataset Read(IEnumerable<string> paths, DsgeModel model, Settings settings, Terminal terminal)
    {
        IReadOnlyList<string> observed = model.Description.Observed;
        bool? decimalComma = settings.Find("decimal_comma") is null ? null : settings.Flag("decimal_comma");
        TimeSeries ReadOne(string path)
        {
            // Dynare ignores a sheet and a range beside any other kind of file.
            bool hasCells = Path.GetExtension(path).StartsWith(".xl", StringComparison.OrdinalIgnoreCase);
            string? Cells(string key) => hasCells || settings.Find(key)?.Name.Anchor >= 0 ? settings.Word(key) : null;

            return File.Exists(path)
                ? TimeSeries.Read(path, new() { Series = observed.Count > 0 ? observed : null, Sheet = Cells("xls_sheet"), Range = Cells("xls_range"), DecimalComma = decimalComma })
                : throw new DsgeException($"There is no file {path}.");
        }

        TimeSeries series = TimeSeries.Join(paths.Select(ReadOne)).SpelledAs(model.Description.Variables);
        series.Notices.ToList().ForEach(notice => terminal.Note("dsge: notice: " + notice));
        bool logs = settings.Flag("loglinear");
        if (logs && settings.Flag("logdata") && series.Names.Count > 0)
        {
            series = TimeSeries.FromColumns(series.Start, series.Names.Select(name => (name, series[name].Select(value => observed.Contains(name) ? Math.Exp(value) : value))));
        }

        Period? Date(string key) => settings.Word(key) is not { } text ? default(Period?)
            : !text.All(char.IsAsciiDigit) && Period.TryParse(text, out Period date) ? date
            : series.Start + (settings.Whole(key, least: 1)!.Value - 1);

        bool diffuse = settings.Flag("diffuse_filter") || settings.Whole("lik_init") == 3 || settings.Whole("kalman_algo") is 3 or 4;
        Period first = Date("first_obs") ?? series.Start;
        return new(series, new()
        {
            First = first,
            Last = settings.Whole("nobs", least: 1) is { } count ? first + (count - 1) : Date("last_obs"),
            Presample = settings.Whole("presample") ?? 0,
            Demean = settings.Flag("prefilter"),
            LogLinear = logs,
            Diffuse = diffuse,
            InitialVariance = !diffuse && settings.Whole("lik_init") == 2 ? 10 : null,
        });
    }

    /// <summary>An estimator's options, with these data's.</summary>
    public T Apply<T>(T options)
        where T : LikelihoodOptions => (T)((LikelihoodOptions)options with
        {
            First = Options.First,
            Last = Options.Last,
            Presample = Options.Presample,
            Demean = Options.Demean,
            LogLinear = Options.LogLinear,
            Diffuse = Options.Diffuse,
            InitialVariance = Options.InitialVariance,
        });

    public void Warn(DsgeModel model, Terminal terminal) => model.CheckData(Series, Options).ToList().ForEach(warning => terminal.Note("dsge: warning: " + warning));

    /// <exception cref="DsgeException">There is none; the message says why.</exception>
    public double LogLikelihood(DsgeModel model)
    {
        Likelihood likelihood = model.CreateLikelihood(Series, Options);
        double value = likelihood.Evaluate(likelihood.InitialValues());
        return likelihood.Status == SolutionStatus.Ok ? value : throw new DsgeException(likelihood.ExplainStatus());
    }
}
