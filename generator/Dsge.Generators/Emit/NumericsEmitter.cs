using Dsge.Generators.Algebra;
using Dsge.Generators.Structure;

namespace Dsge.Generators.Emit;

/// <summary>Writes the methods that compute: those of the runtime's <c>ModelCode</c>, and the two public ones.</summary>
internal sealed class NumericsEmitter(ModelStructure model, CodeWriter code)
{
    public static readonly string[] PointArguments = ["parameters", "steadyState", "lag", "current", "lead", "shocks"];

    private const string Override = "public override";

    private readonly MethodWriter _methods = new(code);
    private readonly Vocabulary _prepared = Vocabulary.Prepared(model);

    public void Write()
    {
        WritePrepare();
        WriteBlocks();
        WriteSteadyState();

        // The runtime's arrays start as zeros and belong to this method, so a zero is never stored.
        _methods.Write(
            new Method(Override, "Linearize", Arrays("parameters", "invariants", "steadyState", "residuals", "jacobian")),
            Paragraphs(model.System.AtSteadyState, residuals: true, derivatives: true, output => !output.Value.Is(0)),
            _prepared);

        Vocabulary dynamic = Vocabulary.Dynamic(model);
        _methods.Write(AtAnyPoint("Residuals", "residuals"), Paragraphs(model.System.Equations, residuals: true, derivatives: false, _ => true), dynamic);
        _methods.Write(AtAnyPoint("Jacobian", "jacobian"), Paragraphs(model.System.Equations, residuals: false, derivatives: true, _ => true), dynamic);
    }

    /// <summary>Arrays rather than spans, because a Debug build turns every use of a span into a call.</summary>
    private static string[] Arrays(params string[] names) => [.. names.Select(name => "double[] " + name)];

    private static Method AtAnyPoint(string name, string result) =>
        new("public static", name, [.. PointArguments.Select(argument => "ReadOnlySpan<double> " + argument), "Span<double> " + result]);

    private static IEnumerable<Output> Headed(Equation equation, IEnumerable<Output> outputs) =>
        outputs.Select((output, i) => i == 0 ? output with { Heading = $"{equation.Label}: {equation.Text}" } : output);

    private List<Output> Paragraphs(List<DifferentiatedEquation> equations, bool residuals, bool derivatives, Func<Output, bool> keep)
    {
        List<Output> outputs = [];
        int entry = 0;
        for (int row = 0; row < equations.Count; row++)
        {
            List<Output> paragraph = residuals ? [new Output(null, CSharp.Element("residuals", row), equations[row].Residual)] : [];
            foreach ((Expr symbol, Expr value) in derivatives ? equations[row].Derivatives : [])
            {
                paragraph.Add(new Output(null, CSharp.Element("jacobian", entry++), value, "∂/∂" + _prepared.Spelling(symbol)));
            }

            outputs.AddRange(Headed(equations[row].Source, paragraph.Where(keep)));
        }

        return outputs;
    }

    private void WritePrepare()
    {
        List<Output> outputs =
        [
            .. model.Invariants.Select((invariant, i) => new Output(null, CSharp.Element("invariants", i), invariant)),
            .. model.SteadyState.Unknowns.SelectMany((unknown, i) => unknown.Guess is null
                ? []
                : new[] { new Output(null, CSharp.Element("unknowns", i), unknown.Guess, "guess for " + unknown.Symbol.Name) }),
        ];
        _methods.Write(new Method(Override, "Prepare", Arrays("parameters", "invariants", "unknowns")), outputs, Vocabulary.Preparing(model));
    }

    private void WriteBlocks()
    {
        List<StaticBlock> blocks = model.SteadyState.Blocks;
        if (blocks.Count == 0)
        {
            return;
        }

        string[] arrays = Arrays("parameters", "invariants", "unknowns", "residuals", "jacobian");
        List<Method> methods = [.. blocks.Select((_, i) => new Method("private static", "Block" + CSharp.Literal(i), arrays))];
        _methods.Open(new Method(Override, "EvaluateBlock", ["int block", .. arrays]));
        code.Open("switch (block)");
        for (int i = 0; i < blocks.Count; i++)
        {
            code.Line($"case {CSharp.Literal(i)}: {methods[i].Call}; break;");
        }

        code.Close();
        code.Close();
        for (int i = 0; i < blocks.Count; i++)
        {
            StaticBlock block = blocks[i];
            _methods.Write(methods[i], [.. block.Equations.SelectMany((equation, row) => Headed(equation.Source, BlockRow(block, row)))], _prepared);
        }
    }

    private IEnumerable<Output> BlockRow(StaticBlock block, int row) =>
    [
        new Output(null, CSharp.Element("residuals", row), block.Equations[row].Residual),
        .. block.Equations[row].Derivatives.Select(derivative => new Output(
            null,
            CSharp.Element("jacobian", (row * block.UnknownCount) + derivative.Column),
            derivative.Value,
            "∂/∂" + model.SteadyState.Unknowns[block.FirstUnknown + derivative.Column].Symbol.Name)),
    ];

    private void WriteSteadyState()
    {
        List<Output> outputs =
        [
            .. from step in model.SteadyState.Steps
               let array = step.Symbol?.Role == SymbolRole.Parameter ? "implied" : "steadyState"
               let target = step.Symbol is null ? null : CSharp.Element(array, step.Symbol.Index)
               select new Output(null, target, step.Value, CSharp.OneLine(step.Comment ?? step.Name)),
        ];
        _methods.Write(new Method(Override, "SteadyState", Arrays("parameters", "invariants", "unknowns", "steadyState", "implied")), outputs, _prepared);
    }
}
