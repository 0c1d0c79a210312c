using System.CommandLine;
using System.Globalization;
using System.Text;
using Dsge.Generators.Diagnostics;
using Dsge.Generators.Frontends.Dynare;

namespace Dsge.Cli.Loading;

/// <summary>The model that a command names, with the changes that it asks for.</summary>
/// <param name="Overrides">By the symbols that a model's indexer takes.</param>
/// <param name="ClassName">Chooses among the models of a C# file.</param>
internal sealed record ModelRequest(ModSource Source, string Text, Dictionary<string, double> Overrides, string? ClassName);

/// <summary>The arguments that every command has.</summary>
internal sealed class ModelArguments
{
    private readonly Argument<string> _path;
    private readonly Option<string[]> _set = new("--set") { Description = "Overrides a parameter, or a shock's standard deviation. It may be repeated.", HelpName = "name=value" };
    private readonly Option<string[]> _macros = new("-D", "--define") { Description = "Defines a macro variable of a .mod file.", HelpName = "name=value" };
    private readonly Option<string[]> _folders = new("-I", "--include") { Description = "A folder in which @#include looks.", HelpName = "folder" };
    private readonly Option<string> _class = new("--class") { Description = "Chooses among the models of a .cs file.", HelpName = "name" };
    private readonly bool _takesClass;

    public ModelArguments(Command command, bool takesClass = true)
    {
        (_takesClass, _path) = (takesClass, takesClass ? new("MODEL") { Description = "A .mod file, or a .cs file with an annotated class." } : new("FILE") { Description = "A .mod file." });
        command.Add(_path);
        foreach (Option option in (Option[])[_set, _macros, _folders, .. takesClass ? new[] { _class } : []])
        {
            command.Add(option);
        }
    }

    public static bool IsModFile(string path) => Path.GetExtension(path).ToUpperInvariant() is ".MOD" or ".DYN";

    public ModelRequest Read(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_path);
        path = !Path.HasExtension(path) && File.Exists(path + ".mod") ? path + ".mod" : path;
        string text = ReadText(path) ?? throw new DsgeException($"There is no file {path}.");
        if (!IsModFile(path) && !(_takesClass && Path.GetExtension(path).Equals(".cs", StringComparison.OrdinalIgnoreCase)))
        {
            throw new DsgeException($"{path} is not a .mod file{(_takesClass ? " or a .cs file" : "")}.");
        }

        ModSource source = new(ModSource.Normalize(path), ReadText)
        {
            Macros = parsed.GetValue(_macros) ?? [],
            IncludeFolders = [.. (parsed.GetValue(_folders) ?? []).Select(Path.GetFullPath)],
        };
        Dictionary<string, double> overrides = [];
        foreach (string setting in parsed.GetValue(_set) ?? [])
        {
            string[] sides = setting.Replace(" ", "", StringComparison.Ordinal).Split('=');
            overrides[sides[0]] = sides is [{ Length: > 0 }, var digits] && double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : throw new DsgeException($"--set takes a name, '=' and a number, as in rho=0.9, but it was given '{setting}'.");
        }

        return new(source, text, overrides, _takesClass ? parsed.GetValue(_class) : null);
    }

    /// <summary>A file that is not valid UTF-8, and has no byte-order mark, is Latin-1.</summary>
    private static string? ReadText(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        // A pipe or a device has no length to go by.
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] bytes = GC.AllocateUninitializedArray<byte>(Limits.Characters + 1);
        bytes = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) is <= Limits.Characters and int length
            ? bytes[..length]
            : throw new DsgeException($"{path} is larger than {Limits.Characters / 1_000_000} MB, which is the limit for a model's file.");
        using StreamReader reader = new(new MemoryStream(bytes), System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1);
        return reader.ReadToEnd();
    }
}
