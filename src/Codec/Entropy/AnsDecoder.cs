using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Entropy;

/// <summary>Reads what <see cref="AnsEncoder"/> wrote. Any bytes give valid slots, until they run out.</summary>
internal sealed class AnsDecoder
{
    private readonly int _slotBits;
    private LaneRow _states;
    private byte[] _bytes;
    private int _position, _end;

    public AnsDecoder(ArraySegment<byte> bytes, int slotBits)
    {
        (_bytes, _position, _end, _slotBits) = (bytes.Array!, bytes.Offset, bytes.Offset + bytes.Count, slotBits);
        Skip(Front.Lanes * sizeof(int));
        for (int lane = 0; lane < Front.Lanes; lane++)
            _states.Lanes[lane] = BinaryPrimitives.ReadInt32LittleEndian(bytes[(lane * sizeof(int))..]);
    }

    /// <summary>Gives each lane its slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Peek(Front front) => AnsKernel.Peek(_states, front, _slotBits);

    /// <summary>Moves past the symbols whose slots the front has found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(Front front) => Skip(AnsKernel.Advance(ref _states, front, _slotBits, _bytes.AsSpan(_position)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Skip(int bytes)
    {
        if ((_position += bytes) > _end - AnsKernel.FrontBytes)
            NearEnd();
    }

    // The kernel looks at all the words that a front might take, so the last ones are given room after them.
    private void NearEnd()
    {
        if (_position > _end)
            throw new OmkException("the coded data ends early");
        if (_position + AnsKernel.FrontBytes > _bytes.Length)
            (_bytes, _position, _end) = ([.. _bytes[_position.._end], .. new byte[AnsKernel.FrontBytes]], 0, _end - _position);
    }
}
