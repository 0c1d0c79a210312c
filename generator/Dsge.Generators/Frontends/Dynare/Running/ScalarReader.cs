using Dsge.Generators.Frontends.Dynare.Reading;
using Dsge.Generators.Syntax;

namespace Dsge.Generators.Frontends.Dynare.Running;

/// <summary>Computes a scalar expression as it reads it, in Dynare's notation or MATLAB's.</summary>
/// <param name="lookUp">Gives a name's value, or that of a call, whose arguments are numbers, strings, and the texts of names and of matrices.</param>
internal sealed class ScalarReader(Text text, Func<string, List<object>?, double> lookUp)
    : TokenCursor(text.Value, 0, (offset, message) => new SyntaxException(text.Slice(offset, Math.Min(1, text.Value.Length - offset)).Whole, message))
{
    /// <summary>Left-associative operators, loosest first.</summary>
    private static readonly string[][] Levels =
        [["||", "|"], ["&&", "&"], ["==", "!=", "~="], ["<", ">", "<=", ">="], ["+", "-"], ["*", "/", ".*", "./"]];

    /// <exception cref="SyntaxException">The text is not such an expression.</exception>
    public double Read() => Level(0) is var value && Current.Length == 0 ? value : throw Unexpected("an operator or ';'");

    private static double Apply(string operation, double a, double b) => operation switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" or ".*" => a * b,
        "/" or "./" => a / b,
        _ => operation switch
        {
            "||" or "|" => a != 0 || b != 0,
            "&&" or "&" => a != 0 && b != 0,
            "==" => a == b,
            "<" => a < b,
            ">" => a > b,
            "<=" => a <= b,
            ">=" => a >= b,
            _ => a != b,
        } ? 1 : 0,
    };

    private double Level(int level)
    {
        if (level == Levels.Length)
        {
            return Signed(Power);
        }

        double value = Level(level + 1);
        while (Array.Find(Levels[level], Accept) is { } operation)
        {
            value = Apply(operation, value, Level(level + 1));
        }

        return value;
    }

    private double Signed(Func<double> operand) => Nested(() =>
        Accept("-") ? -Signed(operand) : Accept("+") ? Signed(operand) : Accept("~") || Accept("!") ? (Signed(operand) == 0 ? 1 : 0) : operand());

    private double Power()
    {
        double value = Primary();
        while (Accept("^") || Accept(".^"))
        {
            value = Math.Pow(value, Signed(Primary));
        }

        return value;
    }

    private double Primary()
    {
        if (AtNumber)
        {
            return Number();
        }

        if (Current is "(" or "[")
        {
            string close = Advance() == "(" ? ")" : "]";
            double value = Level(0);
            Expect(close);
            return value;
        }

        string name = AtName ? Name() : throw Unexpected("a number, a name or '('");
        return lookUp(name, Accept("(") ? ListOf(Argument, ")") : null);
    }

    /// <summary>One of Dynare's lists of names, such as M_.param_names, is passed on as its own name.</summary>
    private object Argument()
    {
        if (Current is ['\'' or '"', _, ..] || (Current.StartsWith("M_.", StringComparison.Ordinal) && Current.EndsWith("_names", StringComparison.Ordinal)))
        {
            return Advance().Trim('\'', '"');
        }

        int start = Offset;
        return Attempt(() =>
        {
            for (string close = Current == "[" ? "]" : AtName ? Current : ""; close.Length > 0 && Current.Length > 0;)
            {
                if (Advance() == close)
                {
                    return Current is ")" or "," ? text.Slice(start, Offset - start).Trim() : null;
                }
            }

            return null;
        }) ?? (object)Level(0);
    }
}
