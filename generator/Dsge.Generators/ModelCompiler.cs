using Dsge.Generators.Diagnostics;
using Dsge.Generators.Emit;
using Dsge.Generators.Frontends;
using Dsge.Generators.Structure;

namespace Dsge.Generators;

/// <summary>Takes a definition, from either front end, to its code.</summary>
internal static class ModelCompiler
{
    /// <returns>A model with mistakes gets only its members, and a class that cannot be extended gets no file.</returns>
    public static (SourceFile? File, EquatableArray<Problem> Problems) Generate(ModelDefinition definition, CancellationToken cancellation)
    {
        List<Problem> problems = [.. definition.Problems];
        ParsedModel parsed = new(definition, problems);
        SymbolTable symbols = new(definition, parsed, problems);
        ModelStructure? model = ModelStructure.Analyze(definition, parsed, symbols, problems, cancellation);
        return (definition.Host.CanExtend ? SourceFile.Of(definition.Host, symbols, model) : null, new(problems.Distinct()));
    }
}
