using System.Globalization;
using System.Text.RegularExpressions;
using Dsge.Generators.Diagnostics;
using Dsge.Generators.Syntax;

namespace Dsge.Generators.Frontends.Dynare.Reading;

/// <summary>The equations and definitions of a file's model blocks, as texts of the equation language.</summary>
internal sealed class ModelBlock(Declarations declarations)
{
    /// <summary>These choose how Dynare computes, and not what.</summary>
    private static readonly string[] Options =
        ["linear", "use_dll", "block", "bytecode", "cutoff", "mfs", "no_static", "differentiate_forward_vars", "parallel_local_files", "balanced_growth_test_tol"];

    private static readonly Regex OnTheFly = new(@"([\p{L}_]\w*)(\s*\|\s*([exp]))\b");
    private static readonly Regex Dated = new(@"([\p{L}_]\w*)(\s*\(\s*[-+]?\s*\d+\s*\))");

    private readonly List<(Text Text, List<Option> Tags)> _equations = [];
    private readonly List<Text> _defines = [];

    public bool IsLinear { get; private set; }

    public IEnumerable<Text> Defines => _defines.Select(Plain);

    public void Read(Statement block)
    {
        if (block.Options.Find(option => !Options.Contains(option.Key)) is { } unknown)
        {
            throw ModFile.Unsupported(unknown.Name, $"The option '{unknown.Name.Value}' of model is not supported.");
        }

        IsLinear = block.Option("linear") is not null && (IsLinear || _equations.Count == 0);
        List<Option> tags = [];
        foreach (Text entry in block.Entries)
        {
            Text text = entry;
            while (text.Bracketed('[') is ({ } inside, var rest))
            {
                tags.AddRange(Option.List(inside));
                text = rest;
            }

            foreach (Match match in text.Value.Contains("|") ? OnTheFly.Matches(text.Value).Cast<Match>() : [])
            {
                declarations.Add(new(text.Slice(match.Groups[1]), match.Groups[3].Value switch { "e" => DeclaredAs.Variable, "x" => DeclaredAs.Shock, _ => DeclaredAs.Parameter }));
            }

            if (text.Value is ['#', ..])
            {
                _defines.Add(text.Slice(1).Trim());
            }
            else if (text.Value.Length > 0)
            {
                tags.ForEach(ReadTag);
                _equations.Add((text, tags));
                tags = [];
            }
        }
    }

    /// <summary>The n-th static equation stands in for the n-th dynamic one. Names that repeat are numbered.</summary>
    public List<EquationDefinition> Equations()
    {
        static bool Has(List<Option> tags, string key) => tags.Exists(tag => tag.Key == key);

        Queue<Text> statics = new(_equations.Where(equation => Has(equation.Tags, "static")).Select(equation => equation.Text));
        Dictionary<string, int> uses = [];
        List<EquationDefinition> equations = [];
        foreach ((Text text, List<Option> tags) in _equations.Where(equation => !Has(equation.Tags, "static")))
        {
            Text? name = tags.FindLast(tag => tag.Key == "name")?.Value?.Unquoted();
            if (name is not null && (uses[name.Value] = uses.TryGetValue(name.Value, out int earlier) ? earlier + 1 : 1) is > 1 and int use)
            {
                name = name with { Value = $"{name.Value} #{use.ToString(CultureInfo.InvariantCulture)}" };
            }

            equations.Add(new(Plain(text), name, !Has(tags, "dynamic") ? null : statics.Count > 0 ? Plain(statics.Dequeue()) : throw Unpaired(text)));
        }

        return statics.Count == 0 ? equations : throw Unpaired(statics.Peek());
    }

    private static SyntaxException Unpaired(Text equation) =>
        new(new Problem(Rules.Syntax, equation.Whole, new(["A model needs as many [static] equations as [dynamic] ones."])));

    private static string Blanked(Match match) => match.Groups[1].Value + new string(' ', match.Groups[2].Length);

    private void ReadTag(Option tag)
    {
        if (tag.Key is "bind" or "relax")
        {
            throw ModFile.Unsupported(tag.Name, $"The tag '{tag.Name.Value}' (OccBin) is not supported.");
        }

        if (tag is { Key: "endogenous" or "exogenous" or "parameter", Value: { } name })
        {
            declarations.Add(new(name.Unquoted(), tag.Key switch { "endogenous" => DeclaredAs.Variable, "exogenous" => DeclaredAs.Shock, _ => DeclaredAs.Parameter }));
        }
    }

    /// <summary>Blanks out declarations on the fly, and the leads and lags of parameters, which have no effect.</summary>
    private Text Plain(Text text) => text with
    {
        Value = Dated.Replace(
            text.Value.Contains("|") ? OnTheFly.Replace(text.Value, Blanked) : text.Value,
            match => declarations.Find(match.Groups[1].Value)?.Kind is DeclaredAs.Parameter or DeclaredAs.Deterministic ? Blanked(match) : match.Value),
    };
}
