using System.Globalization;
using Dsge.Generators.Frontends;
using Dsge.Generators.Frontends.Dynare.Reading;
using Dsge.Generators.Frontends.Dynare.Running;
using Dsge.Generators.Syntax;
using Dsge.Modeling;

namespace Dsge.Cli.Run;

/// <summary>The options in force at one of Dynare's commands.</summary>
/// <param name="command"><see langword="null"/> when all options come from the command line.</param>
internal sealed class Settings(Command? command)
{
    private readonly Dictionary<string, Option> _options = command?.Options.ToDictionary() ?? [];

    /// <summary>The options that would change the result, or that nobody knows. An earlier command's count only if they bear on this one.</summary>
    public List<Option> Unsupported =>
    [
        .. from option in _options.Values
           let support = OptionTable.Of(command?.Name ?? "estimation", option.Key)
           where support is null ? command?.Statement.Options.Contains(option) == true : support == Support.Conditional && !IsHarmless(option)
           select option,
    ];

    /// <summary>The command's own options that ask for an output which is not produced.</summary>
    public List<Option> Unproduced => command?.Statement.Options.FindAll(option => OptionTable.Of(command.Name, option.Key) == Support.Unproduced) ?? [];

    public static string Refusal(Command? command, Option option)
    {
        string name = command?.Name ?? "estimation";
        return OptionTable.Of(name, option.Key) is null
            ? $"The option '{option.Name.Value}' of {name} is unknown.{Wording.Suggestion(option.Key, OptionTable.Names(name))}"
            : $"The option '{Spell(option)}' of {name} is not supported.";
    }

    public void RequireSupported()
    {
        if (Unsupported is [var first, ..])
        {
            throw ModFile.Unsupported(first.Name, Refusal(command, first));
        }
    }

    public void Override(string key, string value)
    {
        _options.Remove(key switch { "nobs" => "last_obs", "last_obs" => "nobs", _ => key });
        _options[key] = new Option(new Text(key, 0), new Text(value, 0));
    }

    /// <summary>Those of some options that the file sets, as it writes them.</summary>
    public string Describe(params IEnumerable<string> keys) => Wording.List(keys.Select(Find).OfType<Option>().Where(option => option.Name.Anchor < 0).Select(Spell));

    public Option? Find(string key) => _options.GetValueOrDefault(key);

    public bool Flag(string key) => Find(key) is { } option && option.Value?.Value != "0";

    public string? Word(string key) => Find(key)?.Value?.Unquoted().Value;

    public double? Number(string key) => Find(key) is not { } option ? null : Parse(option.Value?.Value) ?? throw Mistake(key, "a number");

    public int? Whole(string key, int least = 0) => Find(key) is not { } option ? null
        : Parse(option.Value?.Value) is { } number && number >= least && number == (int)number ? (int)number
        : throw Mistake(key, $"a whole number from {least} on");

    public double? Share(string key) => Number(key) is null or (>= 0 and < 1) ? Number(key) : throw Mistake(key, "a number from 0 to below 1");

    /// <summary>The items of a value in brackets, or of one alone.</summary>
    public List<string> Items(string key) => [.. (Word(key) ?? "").Split(['[', ']', '(', ')', ',', ' ', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>Periods, listed or in ranges such as 1:4.</summary>
    public List<int> Horizons(string key) =>
    [
        .. Items(key).SelectMany(item => item.Split(':').Select(Parse).ToList() is { Count: <= 2 } ends && ends[0] is >= 1 and var first && ends[^1] is <= 10_000 and var last && first <= last
            ? Enumerable.Range((int)first, (int)(last - first) + 1)
            : throw Mistake(key, "periods from 1 on, such as [1 4 8] or [1:4]")),
    ];

    public SyntaxException Mistake(string key, string expected) =>
        new((Find(key)!.Value ?? Find(key)!.Name).Whole, $"The option {key} takes {expected}, but it is '{Find(key)!.Value?.Value}'.");

    private static string Spell(Option option) => option.Value is null ? option.Name.Value : $"{option.Name.Value}={option.Value.Value}";

    private static double? Parse(string? text) => double.TryParse(text?.Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    private bool IsHarmless(Option option) => (option.Key, Parse(option.Value?.Value)) switch
    {
        ("order", var order) => order == 1 || (order == 2 && command?.Name == "stoch_simul"),
        ("lik_init", var start) => start is 1 or 2 or 3,
        ("kalman_algo", var filter) => filter is >= 0 and <= 4,
        ("qz_criterium", var radius) => radius is >= 1 - 1.001e-6 and <= 1 + 1.001e-6,
        ("nobs" or "first_obs", _) => option.Value?.Value is not ['[', ..],
        (_, var value) => value == 0,
    };
}
