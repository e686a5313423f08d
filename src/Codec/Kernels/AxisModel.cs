using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>How one axis of a flat reads and changes the <see cref="LevelState"/>. This is its layout in a dictionary.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct AxisModel
{
    /// <summary>The fraction bits of a decay or a gain.</summary>
    public const int RateBits = 8;

    public const float RateUnit = 1f / (1 << RateBits);

    /// <summary>The state's share in the expected size of this axis's level.</summary>
    public StateBytes SizeWeights;

    /// <summary>The state's share in the odds that another non-zero level follows this one.</summary>
    public StateBytes MoreWeights;

    /// <summary>The 256ths of the state that fade at this axis.</summary>
    public StateBytes Decays;

    /// <summary>The 256ths of this axis's level that are added to the state.</summary>
    public StateBytes Gains;

    /// <summary>The logarithms of the factors that the two sets of weights stand under.</summary>
    public short SizeOffset, MoreOffset;
}

/// <summary>One byte for each number of the <see cref="LevelState"/>.</summary>
[InlineArray(LevelState.Length)]
internal struct StateBytes
{
    private byte _first;
}

/// <summary>The models of a flat's axes: its own for the leading ones, then those that all flats of its size share.</summary>
/// <param name="head">The model of the flag that opens a block, then one for each leading axis.</param>
/// <param name="tail">The models of the remaining axes.</param>
internal readonly ref struct LevelModel(ReadOnlySpan<AxisModel> head, ReadOnlySpan<AxisModel> tail)
{
    private readonly ReadOnlySpan<AxisModel> _head = head, _tail = tail;

    /// <summary>The most levels that a block can have.</summary>
    public int Count => _head.Length - 1 + _tail.Length;

    /// <summary>How many of them are the flat's own.</summary>
    public int HeadCount => _head.Length - 1;

    /// <summary>Gives the odds that the block has any level. Its decays and gains are zero.</summary>
    public ref readonly AxisModel Opening => ref _head[0];

    public ref readonly AxisModel this[int axis]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref axis + 1 < _head.Length ? ref _head[axis + 1] : ref _tail[axis + 1 - _head.Length];
    }
}
