namespace Dsge.Numerics;

internal static class Cholesky
{
    /// <summary>The share of a variance that <see cref="FactorCovariance"/> takes for rounding.</summary>
    public const double Rounding = 4e-16;

    /// <summary>
    /// Replaces a correlation matrix by the upper triangular U with U′U equal to it. An element that
    /// earlier ones explain in full, as under a correlation of one, gets a row of zeros.
    /// </summary>
    /// <returns><see langword="false"/> when no random vector has these correlations.</returns>
    [MethodImpl(Hot)]
    public static bool TryFactorCorrelations(in Matrix matrix)
    {
        // Each small pivot magnifies the rounding in the rows after it.
        double rounding = 1e-13;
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
            bool explained = variance <= 1e-14 && row.SquaredNorm() <= rounding * rounding;
            if (!(explained || variance > 0))
            {
                return false;
            }

            row.SetScaled(explained ? 0 : 1 / Math.Sqrt(variance), row);
            rounding = explained ? rounding : Math.Min(rounding / variance, 1e-8);
        }

        return true;
    }

    /// <summary>Finds rows Z with Z′Z equal to a covariance of any rank, by taking the largest remaining share of a variance first.</summary>
    /// <param name="covariance">It is overwritten.</param>
    /// <param name="scale">Its diagonal has the variances that shares refer to.</param>
    /// <param name="factor">Receives Z.</param>
    /// <returns>The number of rows of Z.</returns>
    [MethodImpl(Hot)]
    public static int FactorCovariance(in Matrix covariance, in Matrix scale, in Matrix factor)
    {
        for (int rank = 0; rank < covariance.Rows; rank++)
        {
            (int pivot, double share) = (-1, Rounding);
            for (int i = 0; i < covariance.Rows; i++)
            {
                if (covariance[i, i] > share * scale[i, i] && scale[i, i] > 0)
                {
                    (pivot, share) = (i, covariance[i, i] / scale[i, i]);
                }
            }

            if (pivot < 0)
            {
                return rank;
            }

            Matrix row = factor.Row(rank);
            row.SetScaled(1 / Math.Sqrt(covariance[pivot, pivot]), covariance.Row(pivot));
            covariance.SetDifference(covariance, row.T, row);
            covariance[pivot, pivot] = 0;
        }

        return covariance.Rows;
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
