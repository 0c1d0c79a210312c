using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Dsge.Data;

/// <summary>Reads the real arrays of a MAT-file of level 5, which MATLAB's versions 5 to 7 write, compressed or not and in either byte order.</summary>
internal sealed class MatFileReader
{
    private const int HeaderLength = 128;
    private const int LargestUnpacked = 64 << 20;
    private const int Matrix = 14, Compressed = 15, Text = 4;
    private const int ComplexFlag = 0x800;

    private readonly string _source;
    private readonly bool _isBigEndian;
    private readonly MatlabVariables _variables;
    private int _unpacked;

    private MatFileReader(string source, bool isBigEndian) => (_source, _isBigEndian, _variables) = (source, isBigEndian, new(source));

    public static MatlabVariables Read(byte[] file, string source)
    {
        if (file.Length < HeaderLength || file.AsSpan(124, 4) is not ([0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I']))
        {
            string found = file.AsSpan().StartsWith("MATLAB 7.3"u8) ? "is of version 7.3, which is HDF5" : "is not a MAT-file of version 5, 6 or 7";
            throw new DsgeException($"{source} {found}. Write it with save('-v7', ...).");
        }

        MatFileReader reader = new(source, isBigEndian: file[126] == 'M');
        for (ArraySegment<byte> rest = new ArraySegment<byte>(file)[HeaderLength..]; rest.Count > 0;)
        {
            (int type, ArraySegment<byte> data) = reader.Next(ref rest);
            if (type == Compressed)
            {
                ArraySegment<byte> inflated = reader.Inflate(data);
                (type, data) = reader.Next(ref inflated);
            }

            reader.ReadVariable(type == Matrix ? data : throw reader.Damaged());
        }

        return reader._variables;
    }

    private DsgeException Damaged() => new($"{_source} is damaged or cut short.");

    private ArraySegment<byte> Inflate(ArraySegment<byte> data)
    {
        using ZLibStream stream = new(new MemoryStream(data.Array!, data.Offset, data.Count), CompressionMode.Decompress);
        try
        {
            byte[] inflated = DataFile.Limited(stream, LargestUnpacked - _unpacked)
                ?? throw new DsgeException($"{_source} unpacks to more than {LargestUnpacked >> 20} MB, which is the limit for a MAT-file.");
            _unpacked += inflated.Length;
            return inflated;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged();
        }
    }

    /// <summary>An element has its type and length in eight bytes, or in four if its data fit into the other four. All but compressed ones are padded to eight.</summary>
    private (int Type, ArraySegment<byte> Data) Next(ref ArraySegment<byte> rest)
    {
        uint tag = rest.Count >= 8 ? (uint)Bits(rest[..4]) : throw Damaged();
        (int type, long length, int start) = tag >> 16 != 0 ? ((int)(tag & 0xFFFF), tag >> 16, 4) : ((int)tag, (long)Bits(rest[4..8]), 8);
        ArraySegment<byte> data = length <= rest.Count - start ? rest.Slice(start, (int)length) : throw Damaged();
        int end = start + data.Count;
        rest = rest[(type == Compressed ? end : Math.Min(rest.Count, (end + 7) & ~7))..];
        return (type, data);
    }

    private void ReadVariable(ArraySegment<byte> rest)
    {
        int flags = Numbers(ref rest) is [var first, _] ? (int)(uint)first : throw Damaged(), kind = flags & 0xFF;

        // An object of a class has no dimensions before its name.
        double[] size = kind == 17 ? [] : Numbers(ref rest);
        string name = Encoding.Latin1.GetString(Next(ref rest).Data);
        if (kind == Text && name == "INIT__")
        {
            _variables.FirstDate = string.Concat(Numbers(ref rest).Select(code => (char)code));
        }
        else if (kind is < 6 or > 15 || (flags & ComplexFlag) != 0 || size is not [var rows, var columns])
        {
            _variables.Refuse(name, "it is not a full vector of real numbers");
        }
        else
        {
            double[] values = Numbers(ref rest);
            _variables.Set(name, rows >= 0 && values.Length == rows * columns ? new((int)rows, (int)columns, values) : throw Damaged());
        }
    }

    /// <summary>MATLAB stores numbers in the smallest type that holds them.</summary>
    private double[] Numbers(ref ArraySegment<byte> rest)
    {
        (int type, ArraySegment<byte> data) = Next(ref rest);
        int width = type switch { 1 or 2 or 16 => 1, 3 or 4 or 17 => 2, 5 or 6 or 7 or 18 => 4, 9 or 12 or 13 => 8, _ => throw Damaged() };
        double[] numbers = new double[data.Count / width];
        for (int i = 0; i < numbers.Length; i++)
        {
            ulong bits = Bits(data.Slice(i * width, width));
            numbers[i] = type switch
            {
                7 => BitConverter.UInt32BitsToSingle((uint)bits),
                9 => BitConverter.UInt64BitsToDouble(bits),
                1 or 3 or 5 or 12 => (double)((long)(bits << (64 - (8 * width))) >> (64 - (8 * width))),
                _ => (double)bits,
            };
        }

        return numbers;
    }

    private ulong Bits(ReadOnlySpan<byte> bytes)
    {
        Span<byte> wide = stackalloc byte[8];
        bytes.CopyTo(wide[(_isBigEndian ? 8 - bytes.Length : 0)..]);
        return _isBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(wide) : BinaryPrimitives.ReadUInt64LittleEndian(wide);
    }
}
