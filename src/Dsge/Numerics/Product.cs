using System.Runtime.Intrinsics;

namespace Dsge.Numerics;

/// <summary>C = D ± AB, cut into tiles that fit the processor's registers. D is optional, and may be C.</summary>
internal unsafe struct Product
{
    public LeftFactor A;
    public double* B;
    public double* C;
    public double* D;
    public nint StrideB;
    public nint StrideC;
    public nint StrideD;
    public double Sign;

    [MethodImpl(Hot)]
    public readonly void Run(int rows, int columns)
    {
        // Most products of a small model are a single tile, and cost little more than the call.
        if ((uint)(rows - 1) < 8 && (uint)(columns - 1) < Lanes.Count)
        {
            RunTile<One>(rows, 0, 0);
        }
        else
        {
            RunTiles(rows, columns);
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private readonly void RunTiles(int rows, int columns)
    {
        // Four vectors go as two and two: a strip of one vector needs more loads than multiplications.
        bool manyRegisters = Vector512.IsHardwareAccelerated;
        for (int column = 0; column < columns;)
        {
            int vectors = (int)((uint)(columns - column + Lanes.Count - 1) / (uint)Lanes.Count);
            int width = vectors == 4 ? 2 : Math.Min(vectors, 3);
            int tallest = width switch { 1 => 8, 2 => manyRegisters ? 8 : 6, _ => manyRegisters ? 7 : 4 };
            for (int row = 0; row < rows;)
            {
                // The last two tiles share their rows evenly, since a short tile waits on its own sums.
                int left = rows - row;
                int height = left <= tallest ? left : left < 2 * tallest ? (left + 1) / 2 : tallest;
                switch (width)
                {
                    case 1: RunTile<One>(height, row, column); break;
                    case 2: RunTile<Two>(height, row, column); break;
                    default: RunTile<Three>(height, row, column); break;
                }

                row += height;
            }

            column += width * Lanes.Count;
        }
    }

    [MethodImpl(Inline)]
    private readonly void RunTile<TWidth>(int height, int row, int column)
        where TWidth : struct, ISize
    {
        switch (height)
        {
            case 1: Tile<One, TWidth>.Multiply(this, row, column); break;
            case 2: Tile<Two, TWidth>.Multiply(this, row, column); break;
            case 3: Tile<Three, TWidth>.Multiply(this, row, column); break;
            case 4: Tile<Four, TWidth>.Multiply(this, row, column); break;
            case 5: Tile<Five, TWidth>.Multiply(this, row, column); break;
            case 6: Tile<Six, TWidth>.Multiply(this, row, column); break;
            case 7: Tile<Seven, TWidth>.Multiply(this, row, column); break;
            default: Tile<Eight, TWidth>.Multiply(this, row, column); break;
        }
    }
}

/// <summary>Matrix products. The result must not overlap either factor.</summary>
internal static unsafe class Products
{
    /// <summary>C = AB.</summary>
    [MethodImpl(Inline)]
    public static void SetProduct(this Matrix c, LeftFactor a, Matrix b) => Run(c, default, 0, a, b);

    /// <summary>C = D + AB.</summary>
    [MethodImpl(Inline)]
    public static void SetSum(this Matrix c, Matrix d, LeftFactor a, Matrix b) => Run(c, d, 1, a, b);

    /// <summary>C = D − AB.</summary>
    [MethodImpl(Inline)]
    public static void SetDifference(this Matrix c, Matrix d, LeftFactor a, Matrix b) => Run(c, d, -1, a, b);

    /// <summary>C = C + AB.</summary>
    [MethodImpl(Inline)]
    public static void AddProduct(this Matrix c, LeftFactor a, Matrix b) => Run(c, c, 1, a, b);

    [MethodImpl(Inline)]
    private static void Run(Matrix c, Matrix d, double sign, LeftFactor a, Matrix b)
    {
        Product product;
        product.A = a;
        product.B = b.Data;
        product.C = c.Data;
        product.D = d.Data;
        product.StrideB = b.Stride;
        product.StrideC = c.Stride;
        product.StrideD = d.Stride;
        product.Sign = sign;
        product.Run(c.Rows, c.Columns);
    }
}
