namespace Dsge.Numerics;

/// <summary>
/// Finds the invariant subspace of a matrix's largest roots from its powers: squared often enough,
/// the matrix has no other direction left in its range.
/// </summary>
internal sealed class DominantSubspace(int order, Workspace workspace)
{
    public const int LargestDimension = 4;

    private const int MostSquarings = 12;

    // On squared lengths, relative to the first direction. Between the two, a direction is too faint to be accurate.
    private const double Clear = 1e-8;
    private const double Gone = 1e-27;

    private readonly Matrix _power = workspace.Matrix(order, order);
    private readonly Matrix _remainder = workspace.Matrix(order, order);
    private readonly Matrix _basis = workspace.Matrix(LargestDimension, order);

    /// <param name="power">A high power of the matrix.</param>
    /// <returns>Orthonormal rows that span the subspace; none if it did not emerge.</returns>
    [MethodImpl(Hot)]
    public Matrix Find(in Matrix power)
    {
        _remainder.SetTranspose(power);
        for (int squarings = 0; squarings <= MostSquarings; squarings++)
        {
            _power.SetScaled(1 / Math.Sqrt(_remainder.SquaredNorm()), _remainder);
            _remainder.CopyFrom(_power);
            int dimension = OrthogonalizeRows();
            if (dimension > 0)
            {
                return _basis.RowRange(0, dimension);
            }

            _remainder.SetProduct(_power, _power);
        }

        return _basis.RowRange(0, 0);
    }

    /// <summary>Gram-Schmidt, longest row first.</summary>
    /// <returns>The rank, or zero when it is too large or not clear.</returns>
    [MethodImpl(Hot)]
    private int OrthogonalizeRows()
    {
        for (int rank = 0; ; rank++)
        {
            (int longest, double length) = (0, 0);
            for (int i = 0; i < order; i++)
            {
                double candidate = _remainder.Row(i).SquaredNorm();
                (longest, length) = candidate > length ? (i, candidate) : (longest, length);
            }

            if (length <= Gone)
            {
                return rank;
            }

            if (length < Clear || rank == LargestDimension)
            {
                return 0;
            }

            Matrix direction = _basis.Row(rank);
            direction.SetScaled(1 / Math.Sqrt(length), _remainder.Row(longest));
            for (int i = 0; i < order; i++)
            {
                _remainder.Row(i).AddScaled(-_remainder.Row(i).Dot(direction), direction);
            }
        }
    }
}
