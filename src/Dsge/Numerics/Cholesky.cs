namespace Dsge.Numerics;

internal static class Cholesky
{
    /// <summary>
    /// Replaces a correlation matrix by the upper triangular U with U′U equal to it. An element that
    /// earlier ones explain in full, as under a correlation of one, gets a row of zeros.
    /// </summary>
    /// <returns><see langword="false"/> when no random vector has these correlations.</returns>
    [MethodImpl(Hot)]
    public static bool TryFactorCorrelations(in Matrix matrix)
    {
        // Small pivots magnify rounding, so what is left of an explained element may be well above it.
        const double Rounding = 1e-14, Remainder = 1e-11;
        for (int k = 0; k < matrix.Rows; k++)
        {
            Matrix row = matrix.Row(k);
            for (int i = 0; i < k; i++)
            {
                row.AddScaled(-matrix[i, k], matrix.Row(i));
            }

            for (int j = 0; j < k; j++)
            {
                row[0, j] = 0;
            }

            double variance = row[0, k];
            if (!(variance > Rounding || row.SquaredNorm() <= Remainder * Remainder))
            {
                return false;
            }

            row.SetScaled(variance > Rounding ? 1 / Math.Sqrt(variance) : 0, row);
        }

        return true;
    }

    /// <summary>Turns the pair [F | B], with F = LL′ positive definite, into [? | L⁻¹B].</summary>
    /// <returns>log det F, which is not finite when F is not positive definite.</returns>
    [MethodImpl(Hot)]
    public static double Whiten(in Matrix system)
    {
        LogProduct determinant = new();
        for (int k = 0; k < system.Rows; k++)
        {
            Matrix row = system.Row(k);
            if (!(row[0, k] > 0))
            {
                return double.NaN;
            }

            determinant.Multiply(row[0, k]);
            row.SetScaled(1 / Math.Sqrt(row[0, k]), row);
            for (int i = k + 1; i < system.Rows; i++)
            {
                system.Row(i).AddScaled(-row[0, i], row);
            }
        }

        return determinant.Value;
    }
}
