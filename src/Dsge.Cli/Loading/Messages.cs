using System.Globalization;
using Dsge.Generators.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Dsge.Cli.Loading;

/// <summary>A failure whose message is whole: lines that each start with a place.</summary>
internal sealed class LocatedException(IEnumerable<string> lines) : Exception(string.Join(Environment.NewLine, lines));

/// <summary>Prints the generator's problems as a compiler does.</summary>
internal static class Messages
{
    public static string Format(Problem problem, Location? location = null)
    {
        FileLinePositionSpan? inClass = location?.GetLineSpan();
        string place = problem.Span is { } span ? $"{span.Path}({span.Line + 1},{span.Column + 1})"
            : inClass is { StartLinePosition: var start } ? $"{inClass.Value.Path}({start.Line + 1},{start.Character + 1})"
            : "dsge";
        string kind = problem.Rule.DefaultSeverity switch
        {
            DiagnosticSeverity.Error => "error " + problem.Rule.Id,
            DiagnosticSeverity.Warning => "warning " + problem.Rule.Id,
            _ => "notice",
        };
        return $"{place}: {kind}: {string.Format(CultureInfo.InvariantCulture, problem.Rule.MessageFormat.ToString(CultureInfo.InvariantCulture), [.. problem.Arguments])}";
    }
}
