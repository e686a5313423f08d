using System.Numerics;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>
/// Codes a JPEG's segments a bit at a time, by mixing what several contexts have seen. They are a few kilobytes of tables,
/// directories and text, too short for DEFLATE to learn much from.
/// </summary>
internal sealed class ByteModel
{
    private const int Inputs = 8, Confidences = 8;
    private const int SlotBits = 19, PlaceBits = 14;
    private const int MaxCount = 30, MaxMatch = 15;
    private const ulong Scatter = 0x9E3779B97F4A7C15;

    // Logits are in 256ths of a bit, and weights in 65536ths.
    private const int Coarseness = Probability.LogitBits - 8, MaxLogit = Probability.MaxLogit >> Coarseness;
    private const int FirstWeight = 20_000, MaxWeight = 1 << 19, RateShift = 14;

    private readonly Slot[] _slots;
    private readonly int[] _weights = [.. Enumerable.Repeat(FirstWeight, Inputs * Confidences)];
    private readonly int[] _lastPlaces;
    private readonly List<byte> _history = [];

    /// <summary>The last sixteen bytes, the latest lowest.</summary>
    private UInt128 _recent;

    /// <summary>The place that followed the same bytes as the latest, or 0, and for how long it has been right.</summary>
    private int _match, _matchLength;

    public ByteModel(MemoryBudget memory, Loan? loan = null)
    {
        (_slots, _lastPlaces) = (Loan.Zeros<Slot>(loan, 1 << SlotBits), Loan.Zeros<int>(loan, 1 << PlaceBits));
        memory.Take(sizeof(int) * (_slots.Length + _lastPlaces.Length), "the model of a JPEG's segments");
        var unwritten = new BitCounter();
        Code(ref unwritten, [.. Primer, .. HuffmanTable.StandardBody]);
    }

    /// <summary>Words that most files have. The model starts as if it had read them and the standard Huffman tables.</summary>
    private static ReadOnlySpan<byte> Primer =>
        "JFIF Exif ICC_PROFILE Photoshop 3.0 8BIM Adobe mntrRGB XYZ acspAPPL desc cprt wtpt rXYZ gXYZ bXYZ "u8
        + "rTRC gTRC bTRC chad sRGB IEC61966-2.1 Display P3 Copyright http://ns.adobe.com/xap/1.0/ "u8
        + "<?xpacket begin=\"\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?> <x:xmpmeta xmlns:x=\"adobe:ns:meta/\" "u8
        + "x:xmptk=\"Adobe XMP Core\"> <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"> "u8
        + "<rdf:Description rdf:about=\"\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" "u8
        + "xmlns:photoshop=\"http://ns.adobe.com/photoshop/1.0/\" xmp:CreateDate= <rdf:Seq><rdf:li> "u8
        + "</rdf:li></rdf:Seq></rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end=\"w\"?> "u8;

    /// <summary>A reader fills in the bytes, and a writer leaves them as they are.</summary>
    public void Code<TCoder>(ref TCoder coder, Span<byte> bytes) where TCoder : struct, ISymbolCoder
    {
        Span<ulong> contexts = stackalloc ulong[Inputs];
        foreach (ref byte value in bytes)
        {
            // The twelfth byte back is the same field of the last entry of a TIFF directory.
            ulong last = (ulong)_recent, twelfth = (ulong)(_recent >> 88) & 0xFF;
            (contexts[1], contexts[2], contexts[3]) = (last & 0xFF, last & 0xFFFF, last & 0xFFFFFF);
            (contexts[4], contexts[5], contexts[6]) = (last & 0xFF_FFFF_FFFF, last & 0xFF00, twelfth);
            int known = 1, expected = _match == 0 ? 0 : 256 + _history[_match];
            for (int place = 7; place >= 0; place--)
            {
                contexts[7] = expected >> (place + 1) == known ? (ulong)(2 + 2 * _matchLength + (expected >> place & 1)) : 0;
                known = 2 * known + (CodeBit(ref coder, contexts, known, (value >> place & 1) == 1) ? 1 : 0);
            }

            Remember(value = (byte)known);
        }
    }

    private bool CodeBit<TCoder>(ref TCoder coder, ReadOnlySpan<ulong> contexts, int known, bool bit)
        where TCoder : struct, ISymbolCoder
    {
        Span<int> slots = stackalloc int[Inputs], weights = stackalloc int[Inputs], logits = stackalloc int[Inputs];
        long sum = 0;
        for (int i = 0; i < Inputs; i++)
        {
            // A match is as good at one bit of a byte as at another.
            ulong hash = (contexts[i] << 11 | (uint)(i << 8 | (i == Inputs - 1 ? 0 : known))) * Scatter;
            ref Slot slot = ref _slots[slots[i] = (int)(hash >> (64 - SlotBits))];
            if (slot.Check != (byte)(hash >> (56 - SlotBits)))
                slot = new Slot { Check = (byte)(hash >> (56 - SlotBits)) };
            logits[i] = Fixed.Log2(32769 + slot.Lean) - Fixed.Log2(32769 - slot.Lean);
            weights[i] = i * Confidences + Math.Min((int)slot.Count, Confidences - 1);
            sum += (long)_weights[weights[i]] * logits[i];
        }

        int logit = (int)Math.Clamp(sum >> 16, -MaxLogit, MaxLogit - 1);
        int zeroShare = Probability.ZeroShareOf(logit << Coarseness);
        bit = coder.Bit(zeroShare, bit);

        int error = bit ? zeroShare : zeroShare - Probability.One, goal = bit ? short.MaxValue : short.MinValue;
        for (int i = 0; i < Inputs; i++)
        {
            ref int weight = ref _weights[weights[i]];
            weight = Math.Clamp(weight + ((error * logits[i] + (1 << (RateShift - 1))) >> RateShift), -MaxWeight, MaxWeight);
            ref Slot slot = ref _slots[slots[i]];
            slot.Lean += (short)((goal - slot.Lean) >> BitOperations.Log2(slot.Count + 2u));
            slot.Count += (byte)(slot.Count < MaxCount ? 1 : 0);
        }

        return bit;
    }

    private void Remember(byte value)
    {
        bool goesOn = _match > 0 && _history[_match] == value;
        _history.Add(value);
        _recent = _recent << 8 | value;
        ref int lastPlace = ref _lastPlaces[(uint)_recent * Scatter >> (64 - PlaceBits)];
        (_match, _matchLength) = goesOn ? (_match + 1, Math.Min(_matchLength + 1, MaxMatch)) : (lastPlace, 0);
        lastPlace = _history.Count;
    }

    /// <summary>What followed one context: how far the bits lean to 1, how many there were, and more bits of its hash.</summary>
    private struct Slot
    {
        public short Lean;
        public byte Count, Check;
    }
}
