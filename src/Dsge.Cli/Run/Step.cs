using Dsge.Generators.Frontends;
using Dsge.Generators.Frontends.Dynare.Reading;
using Dsge.Generators.Frontends.Dynare.Running;

namespace Dsge.Cli.Run;

/// <summary>One of a file's commands, with what it needs to compute and to hand out its results.</summary>
internal sealed class Step(Command command, Loading.ModLoader loader, ResultFolder results, Terminal terminal)
{
    /// <summary>A number below this is printed as zero, and saved as it is.</summary>
    private const double Rounding = 1e-15;

    public Command Command => command;

    public Settings Settings { get; } = new(command);

    public int Seed { get; init; }

    /// <summary>Whether the file declares its model linear.</summary>
    public bool IsLinear => loader.File.Model.IsLinear;

    public ResultFolder Results => results;

    /// <summary>The variables that the command lists; <see langword="null"/> when it lists none.</summary>
    public IReadOnlyList<string>? Listed { get; } =
        command.Statement.Rest.Names().Select(name => loader.File.Declarations.Require(name, "a variable", DeclaredAs.Variable).Name.Value).Distinct().ToList() is [_, ..] names
            ? names
            : null;

    /// <summary>The listed variables, or else all that the file declares.</summary>
    public IReadOnlyList<string> Variables => Listed ?? [.. loader.File.Declarations.OfKind(DeclaredAs.Variable).Select(variable => variable.Name.Value)];

    /// <summary>The shocks that irf_shocks lists, or else all that move.</summary>
    public IEnumerable<string> Impulses(DsgeModel model) => Settings.Items("irf_shocks") is [_, ..] listed
        ? listed.Select(name => model.Description.Shocks.Contains(name) ? name : throw Settings.Mistake("irf_shocks", "names of shocks"))
        : model.Description.Shocks.Where(shock => model[shock] > 0);

    public void Note(string message, Text? where = null) => loader.Note(where ?? command.Word, message);

    public void Print(params IEnumerable<object> parts) => terminal.Print(Settings.Flag("noprint") ? [] : parts);

    /// <summary>Saves a table, and prints it unless an option turns that off.</summary>
    public void Show(string title, string file, Table table, string? unless = null)
    {
        table.WriteCsv(results.Claim(file));
        if ((unless is null || !Settings.Flag(unless)) && table.Columns.Count > 0)
        {
            Print(title, Table.Create(table.Names, table.Columns, (row, column) => Math.Abs(table[row, column]) < Rounding ? 0 : table[row, column]));
        }
    }

    public void Save(string file, TimeSeries series) => series.WriteCsv(results.Claim(file));

    /// <summary>The command's variables among some series.</summary>
    public TimeSeries Chosen(TimeSeries series) => series.Select(Variables.Select(Series.Of));
}
