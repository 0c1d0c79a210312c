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
        WriteBlocks(
            new Method(Override, "EvaluateBlock", Arrays("parameters", "invariants", "unknowns", "residuals", "jacobian")),
            "Block",
            block => BlockRows(model.SteadyState.Blocks[block]));
        WriteSteadyState();

        // The runtime's arrays start as zeros and belong to this method, so a zero is never stored.
        _methods.Write(
            new Method(Override, "Linearize", Arrays("parameters", "invariants", "steadyState", "residuals", "jacobian")),
            Paragraphs(model.System.AtSteadyState, residuals: true, derivatives: true, output => !output.Value.Is(0)),
            _prepared);
        WriteHessian();
        if (model.Backward is { } backward)
        {
            WriteBackward(backward);
        }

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

    /// <summary>Writes a method for each block of the steady state, and one that chooses among them.</summary>
    private void WriteBlocks(Method chooser, string prefix, Func<int, List<Output>> outputsOf)
    {
        List<Method> methods =
            [.. model.SteadyState.Blocks.Select((_, i) => chooser with { Modifiers = "private static", Name = prefix + CSharp.Literal(i) })];
        if (methods.Count == 0)
        {
            return;
        }

        _methods.Open(chooser with { Parameters = ["int block", .. chooser.Parameters] });
        code.Open("switch (block)");
        for (int i = 0; i < methods.Count; i++)
        {
            code.Line($"case {CSharp.Literal(i)}: {methods[i].Call}; break;");
        }

        code.Close();
        code.Close();
        for (int i = 0; i < methods.Count; i++)
        {
            _methods.Write(methods[i], outputsOf(i), _prepared);
        }
    }

    private List<Output> BlockRows(StaticBlock block) => [.. block.Equations.SelectMany((equation, row) => Headed(equation.Source, BlockRow(block, row)))];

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

    private void WriteHessian()
    {
        if (model.Hessian is [])
        {
            return;
        }

        code.Gap();
        if (model.Hessian is not { } entries)
        {
            code.Line($"{Override} bool OmitsHessian => true;");
            return;
        }

        code.Open($"{Override} ReadOnlySpan<int> HessianPattern =>", "[");
        foreach (IGrouping<Equation, HessianEntry> equation in entries.GroupBy(entry => entry.Source))
        {
            code.Line(string.Join("  ", equation.Select(entry => $"{CSharp.Literal(entry.First)}, {CSharp.Literal(entry.Second)},")));
        }

        code.Close("];");
        IEnumerable<(Equation Source, Output Output)> stores = entries.Select((entry, i) => (entry.Source, new Output(
            null, CSharp.Element("hessian", i), entry.Value, $"∂²/∂{_prepared.Spelling(entry.FirstSymbol)}∂{_prepared.Spelling(entry.SecondSymbol)}")));
        List<Output> outputs = [.. stores.GroupBy(store => store.Source, store => store.Output).SelectMany(equation => Headed(equation.Key, equation))];
        _methods.Write(new Method(Override, "Curve", Arrays("parameters", "invariants", "steadyState", "hessian")), outputs, _prepared);
    }

    private void WriteBackward(BackwardPass backward)
    {
        const string Given = "parameterWeights", Unknowns = "unknownWeights";
        (string steadyState, string implied) = (Vocabulary.ArrayOf(Weighed.SteadyState), Vocabulary.ArrayOf(Weighed.Implied));
        Method Adding(string name, params string[] arrays) => new(Override, name, Arrays(["parameters", "invariants", .. arrays]), "+=");
        List<Output> Sums(List<(Expr Symbol, Expr Derivative)> gradient, string onParameters, string onOthers) =>
        [
            .. from term in gradient
               let target = CSharp.Element(term.Symbol.Op == Op.Parameter ? onParameters : onOthers, term.Symbol.Index)
               select new Output(null, target, term.Derivative, "∂/∂" + _prepared.Spelling(term.Symbol)),
        ];

        _methods.Write(
            Adding("LinearizeBackward", "steadyState", Vocabulary.ArrayOf(Weighed.Jacobian), implied, steadyState),
            Sums(backward.Jacobian, implied, steadyState),
            _prepared);
        _methods.Write(Adding("SteadyStateBackward", "unknowns", steadyState, implied, Given, Unknowns), Sums(backward.SteadyState, Given, Unknowns), _prepared);
        WriteBlocks(
            Adding("EvaluateBlockBackward", "unknowns", Vocabulary.ArrayOf(Weighed.Residual), Given, Unknowns),
            "BackwardBlock",
            block => Sums(backward.Blocks[block], Given, Unknowns));
    }
}
