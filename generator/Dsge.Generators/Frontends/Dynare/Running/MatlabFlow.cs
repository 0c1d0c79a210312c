using Dsge.Generators.Frontends.Dynare.Reading;

namespace Dsge.Generators.Frontends.Dynare.Running;

/// <summary>Keeps track of MATLAB's blocks. An 'if' on scalars is decided; whatever any other block sets is in doubt.</summary>
internal sealed class MatlabFlow(Memory memory, ModFile file)
{
    private readonly Stack<Block> _open = [];
    private bool _hasReturned;

    /// <summary>Whether the current statement certainly does not run.</summary>
    public bool IsOff => _hasReturned || (_open.Count > 0 && _open.Peek().IsOff);

    /// <summary>Whether the current statement is in a block that is not followed.</summary>
    public bool IsInDoubt => memory.Doubt is not null;

    /// <returns>Whether the statement opens, divides or closes a block.</returns>
    public bool TryFollow(Text statement)
    {
        (Text word, Text rest) = statement.FirstWord();
        switch (word.Value)
        {
            case "if":
                _open.Push(Branch(new Block(IsOff, IsSettled: IsOff, memory.Doubt), word, rest));
                break;
            case "elseif" or "else" when _open.Count > 0:
                _open.Push(Branch(_open.Pop(), word, word.Value == "else" ? null : rest));
                break;
            case "for" or "parfor" or "while" or "switch" or "try" or "function":
                _open.Push(new Block(IsOff || word.Value == "function", IsSettled: true, memory.Doubt ?? Inside(word)));
                break;
            case "end" or "endif" or "endfor" or "endwhile" or "endswitch" or "endfunction" or "end_try_catch" when _open.Count > 0:
                _open.Pop();
                break;
            case "return":
                _hasReturned |= !IsOff && !IsInDoubt;
                break;
            default:
                return false;
        }

        memory.Doubt = _open.Count == 0 ? null : _open.Peek().Doubt;
        return true;
    }

    private string Inside(Text word) => $"it is set inside the '{word.Value}' on {file.Map.Cite(word.Whole)}, which is not followed";

    private Block Branch(Block block, Text word, Text? condition)
    {
        if (block.IsSettled || block.Doubt is not null)
        {
            return block with { IsOff = block.IsSettled };
        }

        Value? test = condition is null ? null : memory.EvaluateMatlab(condition);
        return test?.Obstacle is not null ? new Block(false, false, Inside(word)) : new Block(test?.Number == 0, test?.Number != 0, null);
    }

    /// <param name="IsSettled">Whether no later branch can run.</param>
    private sealed record Block(bool IsOff, bool IsSettled, string? Doubt);
}
