using Dsge.Generators.Diagnostics;
using Dsge.Generators.Emit;
using Dsge.Generators.Frontends;
using Dsge.Generators.Structure;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dsge.Generators;

/// <summary>Generates the residuals, derivatives and steady state of each class that is marked <c>[DsgeModel]</c>.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<Generated> generated = context.SyntaxProvider
            .ForAttributeWithMetadataName("Dsge.DsgeModelAttribute", (node, _) => node is TypeDeclarationSyntax, (target, _) => Read(target))
            .Where(definition => definition is not null)
            .WithTrackingName("Read")
            .Select((definition, cancellation) => Generate(definition!, cancellation))
            .WithTrackingName("Generate");

        context.RegisterSourceOutput(
            generated.Select((result, _) => result.File).Where(file => file is not null),
            (output, file) => output.AddSource(file!.HintName, file.Text));

        // Only a model with mistakes depends on the compilation, which it needs for their locations.
        context.RegisterSourceOutput(
            generated.Where(result => result.Problems.Count > 0).Combine(context.CompilationProvider),
            (output, pair) => Report(output, pair.Left, pair.Right));
    }

    private static ModelDefinition? Read(GeneratorAttributeSyntaxContext target)
    {
        // The compiler rejects the attribute on a struct or on a second part of the class; the first part speaks for all.
        return target.TargetSymbol is INamedTypeSymbol { TypeKind: TypeKind.Class } model
            && DsgeAttribute.On(model).Find(attribute => attribute.Name == "DsgeModel")?.Syntax.Parent?.Parent == target.TargetNode
                ? AttributeFrontend.Read(model, new Anchors())
                : null;
    }

    private static Generated Generate(ModelDefinition definition, CancellationToken cancellation)
    {
        List<Problem> problems = [.. definition.Problems];
        ParsedModel parsed = new(definition, problems);
        SymbolTable symbols = new(definition, parsed, problems);
        ModelStructure? model = ModelStructure.Analyze(definition, parsed, symbols, problems, cancellation);
        SourceFile? file = definition.Host.CanExtend ? SourceFile.Of(definition.Host, symbols, model) : null;
        return new Generated(definition, file, new(problems.Distinct()));
    }

    private static void Report(SourceProductionContext output, Generated result, Compilation compilation)
    {
        // Several file-local classes can share a metadata name, so the class is the one that reads the same.
        Anchors? anchors = compilation.GetSymbolsWithName(result.Definition.Host.Name, SymbolFilter.Type, output.CancellationToken)
            .OfType<INamedTypeSymbol>()
            .Where(type => type.TypeKind == TypeKind.Class)
            .Select(type => (Type: type, Anchors: new Anchors()))
            .FirstOrDefault(candidate => AttributeFrontend.Read(candidate.Type, candidate.Anchors) == result.Definition).Anchors;
        foreach (Problem problem in result.Problems)
        {
            output.ReportDiagnostic(Diagnostic.Create(problem.Rule, anchors?.Locate(problem.Place, compilation), [.. problem.Arguments]));
        }
    }

    private sealed record Generated(ModelDefinition Definition, SourceFile? File, EquatableArray<Problem> Problems);
}
