using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>
/// The constant-gain filter for several periods at once. With the data of a block of periods in one row y, and the
/// state before the block in a row x, the block's innovations are yΘ + xO′, and the state after it is yΓ + xΦ.
/// </summary>
internal sealed class BlockedGain
{
    private readonly SteadyGain _gain;
    private readonly int _series;
    private readonly Matrix _transposedPower;
    private readonly Matrix _responses;

    public BlockedGain(SteadyGain gain, int states, int series, Workspace workspace)
    {
        (_gain, _series, Level) = (gain, series, LevelFor(series));
        int width = series << Level;
        (O, Gamma) = (workspace.Matrix(width, states), workspace.Matrix(width, states));
        (TransposedO, Theta) = (workspace.Matrix(states, width), workspace.Matrix(width, width));
        (Phi, _transposedPower) = (workspace.Matrix(states, states), workspace.Matrix(states, states));
        _responses = workspace.Matrix(series, (2 * width) + Lanes.Count);
    }

    /// <summary>A block has 2^Level periods.</summary>
    public int Level { get; }

    /// <summary>H, HJ, HJ², ... one below the other.</summary>
    public Matrix O { get; }

    public Matrix TransposedO { get; }

    public Matrix Gamma { get; }

    public Matrix Theta { get; }

    public Matrix Phi { get; }

    /// <summary>Longer blocks shorten the chain of states but enlarge Θ; about 32 values a row balances the two.</summary>
    public static int LevelFor(int series) => Math.Min(3, int.Log2(Math.Max(1, 32 / series)));

    [MethodImpl(Hot)]
    public void Update()
    {
        int p = _series, width = O.Rows;
        Matrix lastGain = Gamma.RowRange(width - p, p);
        O.RowRange(0, p).CopyFrom(_gain.H);
        lastGain.SetTranspose(_gain.K);
        for (int level = 0, rows = p; level < Level; level++, rows *= 2)
        {
            O.RowRange(rows, rows).SetProduct(O.RowRange(0, rows), _gain.Power(level));
            _transposedPower.SetTranspose(_gain.Power(level));
            Gamma.RowRange(width - (2 * rows), rows).SetProduct(Gamma.RowRange(width - rows, rows), _transposedPower);
        }

        Phi.SetTranspose(_gain.Power(Level));
        TransposedO.SetTranspose(O);

        // Θ is block Toeplitz: each period's rows are a window on [zeros | W′, (HK)′, (HJK)′, ...].
        _responses.Block(0, width, p, width - p).SetProduct(lastGain, TransposedO);
        _responses.Block(0, width - p, p, p).SetTranspose(_gain.W);
        for (int row = 0; row < width; row += p)
        {
            Theta.RowRange(row, p).CopyFrom(_responses.Block(0, width - p - row, p, width));
        }
    }
}
