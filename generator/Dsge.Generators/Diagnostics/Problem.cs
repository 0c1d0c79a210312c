using Microsoft.CodeAnalysis;

namespace Dsge.Generators.Diagnostics;

/// <summary>
/// Where something was written: a piece of source that the front end numbered, and a range of
/// characters in its string value. It holds no file position, so it survives unrelated edits.
/// </summary>
/// <param name="Length">Negative for the whole piece of source.</param>
internal readonly record struct Place(int Anchor, int Start = 0, int Length = -1);

/// <summary>A diagnostic that has yet to be given its location.</summary>
internal sealed record Problem(DiagnosticDescriptor Rule, Place Place, EquatableArray<string> Arguments);

internal static class ProblemList
{
    public static void Add(this List<Problem> problems, DiagnosticDescriptor rule, Place place, params string[] arguments) =>
        problems.Add(new Problem(rule, place, new(arguments)));
}
