using Dsge.Generators.Diagnostics;
using Dsge.Generators.Emit;
using Dsge.Generators.Frontends;
using Dsge.Generators.Structure;
using Dsge.Generators.Syntax;

namespace Dsge.Generators;

/// <summary>Takes a definition, from either front end, to its code.</summary>
internal static class ModelCompiler
{
    /// <returns>A model with mistakes gets only its members, and a class that cannot be extended gets no file.</returns>
    public static (SourceFile? File, EquatableArray<Problem> Problems) Generate(ModelDefinition definition, CancellationToken cancellation)
    {
        List<Problem> problems = [.. definition.Problems];
        ParsedModel parsed = new(definition, problems, cancellation);
        SymbolTable symbols = new(definition, parsed, problems);
        SourceFile? file;
        try
        {
            file = Write(definition.Host, symbols, ModelStructure.Analyze(definition, parsed, symbols, problems, cancellation));
        }
        catch (SyntaxException limit)
        {
            problems.Add(limit.Problem);
            file = Write(definition.Host, symbols, null);
        }

        return (file, new(problems.Distinct().Take(Limits.Problems)));
    }

    private static SourceFile? Write(HostClass host, SymbolTable symbols, ModelStructure? model) => host.CanExtend ? SourceFile.Of(host, symbols, model) : null;
}
