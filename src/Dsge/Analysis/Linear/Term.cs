using System.Globalization;
using Dsge.Modeling;

namespace Dsge.Analysis;

/// <summary>A declared variable or shock at a date, as the model's author wrote it.</summary>
internal sealed record Term(string Symbol, int Offset, bool IsShock, bool IsLog)
{
    private static readonly string[] Greek =
    [
        .. "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega".Split(' '),
    ];

    private static readonly string[] GreekCapitals = [.. "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega".Split(' ')];

    public string Spelling => Symbol + Shift("(+0);(-0);''");

    /// <summary>What follows the first underscore becomes a superscript, since the date is the subscript.</summary>
    public string Latex
    {
        get
        {
            string[] parts = Symbol.IndexOf('_', StringComparison.Ordinal) is > 0 and int at && at + 1 < Symbol.Length ? [Symbol[..at], Symbol[(at + 1)..]] : [Symbol];
            string letter = Letters(parts[0]), wide = letter.StartsWith(@"\mathit", StringComparison.Ordinal) ? "wide" : "";
            return (Offset > 0 ? @"\mathrm{E}_t " : "") + (IsShock ? letter : $@"\{wide}{(IsLog ? "hat" : "tilde")}{{{letter}}}")
                + (parts.Length > 1 ? $"^{{{Letters(parts[1])}}}" : "") + $"_{{t{Shift("+0;-0;''")}}}";
        }
    }

    public static Term Of(ModelDescription model, JacobianEntry entry, IReadOnlyList<string> inLogs)
    {
        if (entry.Timing == Timing.Shock)
        {
            return new(model.Shocks[entry.Column], 0, IsShock: true, IsLog: false);
        }

        (string symbol, int offset) = model.Layout.Meaning(entry.Column);
        return new(symbol, offset + (entry.Timing - Timing.Current), model.Shocks.Contains(symbol), inLogs.Contains(symbol));
    }

    private static string Letters(string name)
    {
        string text = string.Concat(name.Select(letter => letter switch
        {
            >= 'α' and <= 'ω' => Command(Greek[letter - 'α']) + " ",
            >= 'Α' and <= 'Ω' => Command(GreekCapitals[letter - 'Α']) + " ",
            '_' => @"\_",
            _ => letter.ToString(),
        })).TrimEnd();
        return Greek.Concat(GreekCapitals).Contains(name) ? Command(name) : name.Length == 1 ? text : $@"\mathit{{{text}}}";
    }

    private static string Command(string letter) => letter == "omicron" ? "o" : letter.Length == 1 ? letter : @"\" + letter;

    private string Shift(string format) => Offset.ToString(format, CultureInfo.InvariantCulture);
}
