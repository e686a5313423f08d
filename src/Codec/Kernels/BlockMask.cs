using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Finds the large values of an 8×8 block, as a bit for each in some order of its places.</summary>
internal sealed class BlockMask
{
    private const int Side = 8;

    /// <summary>For each row and each set of its columns, their bits.</summary>
    private readonly ulong[] _bits = new ulong[Side << Side];

    /// <param name="order">The place in the block that each bit stands for.</param>
    public BlockMask(ReadOnlySpan<byte> order)
    {
        for (int bit = 0; bit < order.Length; bit++)
        {
            (int row, int column) = Math.DivRem((int)order[bit], Side);
            for (int columns = 0; columns < 1 << Side; columns++)
                _bits[row << Side | columns] |= (ulong)(columns >> column & 1) << bit;
        }
    }

    /// <summary>The values that are at least <paramref name="size"/> from zero.</summary>
    public ulong Reaching(ReadOnlySpan<short> block, int size)
    {
        ulong found = 0;
        var least = Vector128.Create((ushort)size);
        for (int row = 0; row < Side; row++)
        {
            Vector128<ushort> sizes = Vector128.Abs(Vector128.Create(block[(row * Side)..])).AsUInt16();
            found |= _bits[row << Side | (int)Vector128.GreaterThanOrEqual(sizes, least).ExtractMostSignificantBits()];
        }

        return found;
    }
}
