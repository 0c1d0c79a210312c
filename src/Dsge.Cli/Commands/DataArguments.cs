using System.CommandLine;
using Dsge.Cli.Loading;
using Dsge.Cli.Run;
using Dsge.Generators.Frontends.Dynare.Reading;
using Option = System.CommandLine.Option;

namespace Dsge.Cli.Commands;

/// <summary>The data file of likelihood and estimate, and the flags that override the options of a file's estimation.</summary>
internal sealed class DataArguments
{
    private readonly Argument<string[]> _paths = new("DATA")
    {
        Description = "CSV, Excel, .m or .mat files with a series for each observed variable. Several join on their dates.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option[] _flags =
    [
        new Option<string>("--first-obs") { Description = "The first period: its number from 1, or a date such as 1965Q1." },
        new Option<string>("--last-obs") { Description = "The last period, in the same way." },
        new Option<int>("--nobs") { Description = "The number of periods." },
        new Option<int>("--presample") { Description = "How many periods are filtered but left out of the likelihood." },
        new Option<bool>("--prefilter") { Description = "Demeans each series." },
        new Option<bool>("--loglinear") { Description = "Matches the logarithms of the data to the log-linear solution." },
        new Option<bool>("--logdata") { Description = "With --loglinear: the data are logarithms already." },
        new Option<int>("--lik-init") { Description = "1 starts the filter from the stationary distribution, and 2 from a variance of 10." },
        new Option<bool>("--diffuse-filter") { Description = "Uses the exact diffuse filter, for unit roots." },
        new Option<string>("--xls-sheet", "--sheet") { Description = "The sheet of a workbook." },
        new Option<string>("--xls-range", "--range") { Description = "The cells of the table and its names, such as B2:D200." },
        new Option<bool>("--decimal-comma") { Description = "Says whether 1,234 has decimals, where the other numbers do not." },
    ];

    public DataArguments(Command command)
    {
        command.Add(_paths);
        Array.ForEach(_flags, command.Add);
    }

    /// <returns>The options in force, and the data as they say to read them.</returns>
    public (Settings Settings, Dataset Data) Read(ParseResult parsed, LoadedModel loaded, Terminal terminal)
    {
        Settings settings = new(loaded.Survey?.Estimation);
        foreach (Option flag in _flags.Where(flag => parsed.GetResult(flag) is { Implicit: false }))
        {
            string value = flag is Option<bool> truth ? (parsed.GetValue(truth) ? "1" : "0") : parsed.GetResult(flag)!.Tokens[^1].Value;
            settings.Override(flag.Name[2..].Replace('-', '_'), value);
        }

        (Settings, Dataset) Load()
        {
            if (loaded.Survey?.FilterObstacle is { } obstacle)
            {
                throw ModFile.Unsupported(obstacle.Word, Keywords.Refusal(obstacle.Name));
            }

            settings.RequireSupported();
            return (settings, Dataset.Read(parsed.GetRequiredValue(_paths), loaded.Model, settings, terminal));
        }

        (Settings, Dataset) result = loaded.Loader is null ? Load() : loaded.Loader.Locating(Load);
        if (loaded.Survey?.Estimation is { } estimation && settings.Describe(Dataset.Keys) is { Length: > 0 } applied)
        {
            loaded.Loader!.Note(estimation.Word, $"Applying this estimation's {applied}.");
        }

        return result;
    }
}
