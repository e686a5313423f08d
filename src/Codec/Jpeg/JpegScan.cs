using static OmegaK.Codec.Jpeg.JpegFrame;

namespace OmegaK.Codec.Jpeg;

/// <summary>
/// Decodes a scan a band at a time (ITU-T T.81, annexes F and G). Each scan keeps its own place, so a progressive file
/// needs no more memory than a sequential one.
/// </summary>
internal sealed class JpegScan(JpegFrame frame, ScanHeader header, ScanBits bits, int restartInterval)
{
    private const int LongestRun = 15;

    private readonly int[] _predictions = new int[header.Parts.Length];
    private int _unitsSinceRestart;

    /// <summary>How many blocks, the current one included, have no new coefficient left in this scan.</summary>
    private int _endedBlocks;

    public void DecodeBand(int band)
    {
        if (header.Parts is [{ Component: var lone }])
        {
            // A scan of one component has a block for a unit, and no blocks of padding.
            int rows = Math.Min(lone.Down, DivideUp(lone.Height, BlockSide) - band * lone.Down);
            for (int i = 0, across = DivideUp(lone.Width, BlockSide); i < rows * across; i++)
            {
                StartUnit();
                DecodeBlock(0, lone.Block(i % across, i / across));
            }
        }
        else
        {
            for (int unit = 0, units = frame.UnitsAcross; unit < units; unit++)
                DecodeUnit(unit);
        }
        bits.CheckNotExhausted();
    }

    private void DecodeUnit(int unit)
    {
        StartUnit();
        for (int part = 0; part < header.Parts.Length; part++)
        {
            JpegComponent component = header.Parts[part].Component;
            for (int i = 0; i < component.Across * component.Down; i++)
                DecodeBlock(part, component.Block(unit * component.Across + i % component.Across, i / component.Across));
        }
    }

    private void StartUnit()
    {
        if (restartInterval == 0 || _unitsSinceRestart++ < restartInterval)
            return;
        bits.Restart();
        Array.Clear(_predictions);
        (_unitsSinceRestart, _endedBlocks) = (1, 0);
    }

    private void DecodeBlock(int part, Span<short> block)
    {
        if (header.First == 0)
            block[0] |= (short)((header.Refines ? bits.Read(1) : DecodeDc(part)) << header.Shift);
        if (header.Last == 0)
            return;
        if (header.Refines)
            RefineAc(header.Parts[part].Ac, block);
        else if (_endedBlocks == 0)
            DecodeAc(header.Parts[part].Ac, block);
        _endedBlocks = Math.Max(0, _endedBlocks - 1);
    }

    private int DecodeDc(int part)
    {
        int size = bits.ReadSymbol(header.Parts[part].Dc);
        return _predictions[part] += size < 16 ? bits.ReadSigned(size) : throw bits.Invalid();
    }

    private void DecodeAc(HuffmanTable table, Span<short> block)
    {
        (int last, int shift) = (header.Last, header.Shift);
        for (int k = Math.Max(1, header.First); k <= last; k++)
        {
            int symbol = bits.ReadSymbol(table);
            if (EndsBlocks(symbol))
                return;
            k += symbol >> 4;
            if ((symbol & 15) != 0)
                block[k <= last ? ZigZag[k] : throw bits.Invalid()] = (short)(bits.ReadSigned(symbol & 15) << shift);
        }
    }

    private void RefineAc(HuffmanTable table, Span<short> block)
    {
        int k = header.First;
        for (; _endedBlocks == 0 && k <= header.Last; k++)
        {
            int symbol = bits.ReadSymbol(table);
            if (EndsBlocks(symbol))
                break;
            int value = (symbol & 15) switch { 0 => 0, 1 => bits.ReadSigned(1) << header.Shift, _ => throw bits.Invalid() };
            k = RefineUntilZero(block, k, symbol >> 4);
            if (value != 0)
                block[k <= header.Last ? ZigZag[k] : throw bits.Invalid()] = (short)value;
        }
        RefineUntilZero(block, k, BlockLength);
    }

    /// <summary>
    /// Gives a further bit to each coefficient that is not zero, and stops on the zero after <paramref name="zeros"/>.
    /// </summary>
    private int RefineUntilZero(Span<short> block, int k, int zeros)
    {
        for (int bit = 1 << header.Shift; k <= header.Last; k++)
        {
            ref short coefficient = ref block[ZigZag[k]];
            if (coefficient == 0 && --zeros < 0)
                break;
            if (coefficient != 0 && bits.Read(1) == 1 && (coefficient & bit) == 0)
                coefficient += (short)(coefficient > 0 ? bit : -bit);
        }
        return k;
    }

    /// <summary>Whether a symbol ends this block and, in a progressive scan, a run of blocks after it.</summary>
    private bool EndsBlocks(int symbol)
    {
        int run = symbol >> 4;
        if ((symbol & 15) != 0 || run == LongestRun)
            return false;
        _endedBlocks = frame.Progressive ? (1 << run) + bits.Read(run) : 1;
        return true;
    }
}
