using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Entropy;

/// <summary>
/// Writes fronts of symbols in asymmetric numeral systems (rANS), with a state for each lane. They are read in the reverse of the
/// order of writing, so all are held until the end.
/// </summary>
/// <param name="fronts">The most that will be added.</param>
internal sealed class AnsEncoder(int fronts, int slotBits)
{
    private const int WordBits = AnsKernel.WordBits;

    private readonly int[] _symbols = GC.AllocateUninitializedArray<int>(fronts * Front.Lanes);
    private int _count;

    /// <summary>The slots of each lane of each front, or zero for a lane that is outside.</summary>
    public Span<int> Symbols => _symbols.AsSpan(0, _count);

    public static int Pack(int start, int size) => (start << WordBits) | size;

    public static int StartOf(int packed) => packed >> WordBits;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Front front)
    {
        for (int part = 0; part < LaneRow.Parts; part++, _count += Vector<int>.Count)
            (((front.Start[part] << WordBits) | front.Size[part]) & front.IsInside[part]).CopyTo(_symbols, _count);
    }

    /// <summary>A symbol writes at most one word, so the words take the place of the symbols that are done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte[] Finish()
    {
        Span<uint> states = stackalloc uint[Front.Lanes];
        states.Fill(1 << WordBits);
        Span<int> symbols = Symbols;
        int first = symbols.Length, bits = slotBits;
        for (int i = symbols.Length - 1; i >= 0; i--)
        {
            (uint start, uint size, uint state) = ((uint)StartOf(symbols[i]), (ushort)symbols[i], states[i & (Front.Lanes - 1)]);
            if (size == 0)
                continue;
            int isFull = state >> (32 - bits) >= size ? 1 : 0;
            symbols[first - 1] = (int)state;
            (first, state) = (first - isFull, state >> (isFull * WordBits));
            (uint whole, uint rest) = Math.DivRem(state, size);
            states[i & (Front.Lanes - 1)] = (whole << bits) + rest + start;
        }

        Span<int> words = symbols[first..];
        byte[] bytes = new byte[Front.Lanes * sizeof(uint) + words.Length * sizeof(ushort)];
        for (int lane = 0; lane < Front.Lanes; lane++)
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(lane * sizeof(uint)), states[lane]);
        for (int i = 0, at = Front.Lanes * sizeof(uint); i < words.Length; i++, at += sizeof(ushort))
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(at), (ushort)words[i]);
        return bytes;
    }
}
