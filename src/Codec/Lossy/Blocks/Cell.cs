using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>What later squares may know of the block that covers an 8×8 cell.</summary>
internal struct Cell
{
    /// <summary>How much the block's levels added to its centre.</summary>
    public Bands Activity;

    /// <summary>How each chroma plane follows the luma inside the block, in 256ths.</summary>
    public short OrangeSlope, PurpleSlope;

    public short Label;

    /// <summary>The block's own dimension.</summary>
    public short Levels;

    public byte Scale;
    public bool Transposed;
}

/// <summary>
/// A number for each part of the spectrum: low luma; middle, then high luma, each across, down and diagonal; and chroma.
/// </summary>
[InlineArray(Count)]
internal struct Bands
{
    public const int Count = 8;
    public const int Chroma = 7;

    private int _first;

    public static int Of(int plane, int u, int v, int side)
    {
        int radius = 64 * (u * u + v * v);
        if (plane > 0 || radius <= side * side)
            return plane > 0 ? Chroma : 0;
        return (radius < 16 * side * side ? 1 : 4) + (u > 2 * v ? 0 : v > 2 * u ? 1 : 2);
    }

    public static int Transpose(int band) => band switch { 1 or 4 => band + 1, 2 or 5 => band - 1, _ => band };
}
