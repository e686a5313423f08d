using OmegaK.Codec.Jpeg.Model;
using static OmegaK.Codec.Jpeg.JpegFrame;

namespace OmegaK.Codec.Jpeg;

/// <summary>Decodes a scan (ITU-T T.81, annexes F and G). <see cref="ScanWriter"/> is its inverse.</summary>
internal sealed class ScanReader(JpegFrame frame, JpegScan scan, ScanBits bits) : ScanWalk(frame, scan)
{
    private QuirkWriter? _quirks;

    /// <summary>How many blocks, the current one included, have no new coefficient left in this scan.</summary>
    private int _endedBlocks;

    /// <summary>Whether the last block was one of a run of ended blocks, which the next could have joined.</summary>
    private bool _followsRun;

    /// <summary>The current block's symbols before its end, and how many of the last of them were sixteen zeros.</summary>
    private int _symbols, _spareRuns;

    /// <summary>Once the last band has been read, where the bytes start that no block needed.</summary>
    public int End => bits.Position;

    /// <summary>Adds the scan's share to a band, and notes what its coefficients do not tell.</summary>
    public void Read(JpegBand band, QuirkWriter? quirks = null)
    {
        _quirks = quirks;
        Walk(band);
        bits.CheckNotExhausted();
    }

    protected override void CodeBlock(int part, Span<short> block)
    {
        if (Header.First == 0)
            block[0] |= (short)((Header.Refines ? bits.Read(1) : DecodeDc(part)) << Header.Shift);
        if (Header.Last == 0)
            return;
        bool joined = _endedBlocks > 0;
        (_symbols, _spareRuns) = (0, 0);
        if (Header.Refines)
            RefineAc(Header.Parts[part].Ac, block);
        else if (!joined)
            DecodeAc(Header.Parts[part].Ac, block);

        _quirks?.Note(Quirk.SpareRuns, _spareRuns);
        if (_followsRun && _symbols == 0)
            _quirks?.Note(Quirk.Split, joined ? 0 : 1);
        _followsRun = Progressive && _endedBlocks > 0;
        _endedBlocks = Math.Max(0, _endedBlocks - 1);
    }

    protected override void EndInterval()
    {
        if (_followsRun)
            _quirks?.Note(Quirk.Overrun, _endedBlocks);
        (_endedBlocks, _followsRun) = (0, false);
        while (bits.IsWithinByte)
        {
            int bit = bits.Read(1);
            _quirks?.Note(Quirk.ZeroPadding, 1 - bit);
        }

        bits.ReturnUnusedBytes();
    }

    protected override void Restart(int number)
    {
        ReadOnlySpan<byte> stray = bits.PassRestart(number);
        _quirks?.NoteStray(stray);
    }

    private int DecodeDc(int part)
    {
        int size = bits.ReadSymbol(Header.Parts[part].Dc);
        return Predictions[part] += size < 16 ? bits.ReadSigned(size) : throw bits.Invalid();
    }

    private void DecodeAc(HuffmanTable table, Span<short> block)
    {
        (int last, int shift) = (Header.Last, Header.Shift);
        for (int k = Math.Max(1, Header.First); k <= last; k++)
        {
            int symbol = bits.ReadSymbol(table);
            if ((symbol & 15) == 0 && symbol != ZeroRun)
            {
                EndBlocks(symbol >> 4);
                return;
            }

            Count(symbol);
            k += symbol >> 4;
            if (symbol != ZeroRun)
                block[k <= last ? ZigZag.Positions[k] : throw bits.Invalid()] = (short)(bits.ReadSigned(symbol & 15) << shift);
        }
    }

    private void RefineAc(HuffmanTable table, Span<short> block)
    {
        int k = Header.First;
        for (; _endedBlocks == 0 && k <= Header.Last; k++)
        {
            int symbol = bits.ReadSymbol(table);
            if ((symbol & 15) == 0 && symbol != ZeroRun)
            {
                EndBlocks(symbol >> 4);
                break;
            }

            Count(symbol);
            int value = (symbol & 15) switch { 0 => 0, 1 => bits.ReadSigned(1) << Header.Shift, _ => throw bits.Invalid() };
            k = RefineUntilZero(block, k, symbol >> 4);
            if (value != 0)
                block[k <= Header.Last ? ZigZag.Positions[k] : throw bits.Invalid()] = (short)value;
        }

        RefineUntilZero(block, k, BlockLength);
    }

    /// <summary>
    /// Gives a further bit to each coefficient that is not zero, and stops on the zero after <paramref name="zeros"/>.
    /// </summary>
    private int RefineUntilZero(Span<short> block, int k, int zeros)
    {
        for (int bit = 1 << Header.Shift, last = Header.Last; k <= last; k++)
        {
            ref short coefficient = ref block[ZigZag.Positions[k]];
            if (coefficient == 0 && --zeros < 0)
                break;
            if (coefficient != 0 && bits.Read(1) == 1 && (coefficient & bit) == 0)
                coefficient += (short)(coefficient > 0 ? bit : -bit);
        }

        return k;
    }

    private void Count(int symbol) => (_symbols, _spareRuns) = (_symbols + 1, symbol == ZeroRun ? _spareRuns + 1 : 0);

    /// <summary>Ends this block and, in a progressive scan, a run of blocks after it.</summary>
    private void EndBlocks(int size) => _endedBlocks = Progressive ? (1 << size) + bits.Read(size) : 1;
}
