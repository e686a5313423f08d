using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes symbols by tables that the tile stores, so that reading one is a single look.</summary>
internal static class FixedBins
{
    private const int Symbols = AnsKernel.TableSymbols, Slots = 1 << AnsKernel.TableBits;

    /// <summary>Reads the tables, and returns what reads symbols by them.</summary>
    public static IFrontCoder Read(ReadOnlyMemory<byte> tables, AnsDecoder symbols, Loan loan)
    {
        var decoder = new RangeDecoder(tables);
        int[] sizes = Loan.Zeros<int>(loan, AnsKernel.Tables * Symbols);
        int[] entries = Loan.Zeros<int>(loan, AnsKernel.Tables * Slots);
        Code(ref decoder, sizes);
        for (int i = 0, start = 0; i < sizes.Length; start += sizes[i++])
            entries.AsSpan(start, sizes[i]).Fill(AnsKernel.Entry(i % Symbols, start % Slots, sizes[i]));
        return new FixedReader(entries, symbols);
    }

    /// <summary>What adds symbols to an encoder. They have no slots until <see cref="Write"/> has counted them.</summary>
    public static IFrontCoder Collect(AnsEncoder symbols) => new FixedCollector(symbols);

    /// <summary>Fits the tables to the collected symbols, gives each symbol its slots, and returns the tables' stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Write(AnsEncoder symbols)
    {
        int[] sizes = new int[AnsKernel.Tables * Symbols], slots = new int[sizes.Length];
        foreach (int symbol in symbols.Symbols)
            sizes[AnsEncoder.StartOf(symbol)] += symbol & 1;
        for (int table = 0; table < AnsKernel.Tables; table++)
            ShareOut(sizes.AsSpan(table * Symbols, Symbols));
        for (int i = 0, start = 0; i < sizes.Length; start += sizes[i++])
            slots[i] = AnsEncoder.Pack(start % Slots, sizes[i]);
        foreach (ref int symbol in symbols.Symbols)
            symbol = slots[AnsEncoder.StartOf(symbol)] & -(symbol & 1);
        var encoder = new RangeEncoder();
        Code(ref encoder, sizes);
        return encoder.Finish();
    }

    /// <summary>Codes each symbol's number of slots, until a table has none left. Its last symbol has the rest.</summary>
    private static void Code<TCoder>(ref TCoder coder, int[] sizes) where TCoder : struct, ISymbolCoder
    {
        AdaptiveNumber[] bySizeBefore = [.. Enumerable.Range(0, AnsKernel.TableBits + 1).Select(_ => new AdaptiveNumber())];
        for (int i = 0, left = 0, before = 0; i < sizes.Length; before = sizes[i++], left -= before)
        {
            (left, before) = i % Symbols == 0 ? (Slots, 0) : (left, before);
            sizes[i] = left == 0 || i % Symbols == Symbols - 1
                ? left
                : Math.Min(bySizeBefore[int.Log2(before + 1)].Code(ref coder, sizes[i]), left);
        }
    }

    // Every symbol that came has a slot, and the commonest takes what rounding leaves.
    private static void ShareOut(Span<int> counts)
    {
        long total = 0;
        int commonest = 0, left = Slots, spare = Slots - Symbols + counts.Count(0);
        for (int i = 0; i < counts.Length; i++)
            (total, commonest) = (total + counts[i], counts[i] > counts[commonest] ? i : commonest);
        foreach (ref int count in counts)
            left -= count = count == 0 ? 0 : 1 + (int)((long)count * spare / total);
        counts[commonest] += left;
    }

    private sealed class FixedReader(int[] entries, AnsDecoder decoder) : IFrontCoder
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Code(Front front)
        {
            decoder.Peek(front);
            AnsKernel.Look(front, entries);
            decoder.Advance(front);
        }
    }

    private sealed class FixedCollector(AnsEncoder encoder) : IFrontCoder
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Code(Front front)
        {
            AnsKernel.Number(front);
            encoder.Add(front);
        }
    }
}
