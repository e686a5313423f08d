using System.Numerics;
using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Kernels;
using static OmegaK.Codec.Jpeg.JpegFrame;

namespace OmegaK.Codec.Jpeg;

/// <summary>Writes a scan from the finished coefficients, with the quirks of the encoder that first wrote it.</summary>
internal sealed class ScanWriter(JpegFrame frame, JpegScan scan, ScanOutput output) : ScanWalk(frame, scan)
{
    private const int MaxEndedBlocks = (1 << 15) - 1;

    private static readonly BlockMask Mask = new(ZigZag.Positions);

    /// <summary>A bit for each AC coefficient of the scan.</summary>
    private readonly ulong _coded = Between(Math.Max(1, scan.Header.First), scan.Header.Last + 1);

    /// <summary>The further bits of each ended block, behind a leading 1. They follow the symbol that gives the run.</summary>
    private readonly List<ulong> _heldBits = [];

    private QuirkReader _quirks = new([]);
    private int _endedBlocks;

    public ScanOutput Output => output;

    public void Write(JpegBand band, QuirkReader quirks)
    {
        _quirks = quirks;
        Walk(band);
    }

    protected override void CodeBlock(int part, Span<short> block)
    {
        if (Header.First == 0)
            WriteDc(part, block[0] >> Header.Shift);
        if (Header.Last == 0)
            return;

        // A bit for each coefficient that this scan makes nonzero, and for each that an earlier one did.
        ulong old = Header.Refines ? Mask.Reaching(block, 2 << Header.Shift) & _coded : 0;
        ulong fresh = Mask.Reaching(block, 1 << Header.Shift) & _coded & ~old;
        int spareRuns = _quirks.Next(Quirk.SpareRuns);
        if (_endedBlocks > 0 && (fresh != 0 || spareRuns > 0 || _quirks.Next(Quirk.Split) != 0))
            EndRun();

        HuffmanTable table = Header.Parts[part].Ac;
        int k = Header.Refines ? Refine(table, block, fresh, old) : WriteAc(table, block, fresh);
        for (; spareRuns > 0; spareRuns--)
            k = k <= Header.Last ? PassZeroRun(table, block, k, old) : throw ScanOutput.Unwritable();
        if (k > Header.Last)
            return;
        if (!Progressive)
        {
            output.Write(table, 0);
            return;
        }

        _endedBlocks++;
        if (FurtherBits(block, old >> k << k) is > 1 and var held)
            _heldBits.Add(held);
        if (_endedBlocks > MaxEndedBlocks)
            throw ScanOutput.Unwritable();
    }

    protected override void EndInterval()
    {
        if (_endedBlocks > 0)
        {
            _endedBlocks += _quirks.Next(Quirk.Overrun);
            EndRun();
        }

        while (output.IsWithinByte)
            output.Write(_quirks.Next(Quirk.ZeroPadding) == 0 ? 1u : 0u, 1);
        output.Flush();
    }

    protected override void Restart(int number)
    {
        for (int count = _quirks.Next(Quirk.StrayBytes); count > 0; count--)
            output.WriteUnstuffed(_quirks.NextStray());
        output.WriteRestart(number);
    }

    private void WriteDc(int part, int value)
    {
        if (Header.Refines)
        {
            output.Write((uint)value & 1, 1);
            return;
        }

        output.WriteSigned(Header.Parts[part].Dc, 0, (short)(value - Predictions[part]));
        Predictions[part] = value;
    }

    /// <summary>Writes the fresh coefficients, and returns the place after the last.</summary>
    private int WriteAc(HuffmanTable table, ReadOnlySpan<short> block, ulong fresh)
    {
        int k = Math.Max(1, Header.First), shift = Header.Shift;
        for (; fresh != 0; fresh &= fresh - 1)
        {
            int at = BitOperations.TrailingZeroCount(fresh), value = block[ZigZag.Positions[at]], sign = value >> 31;
            for (; at - k > LongestRun; k += LongestRun + 1)
                output.Write(table, ZeroRun);
            output.WriteSigned(table, at - k, ((((value ^ sign) - sign) >> shift) ^ sign) - sign);
            k = at + 1;
        }

        return k;
    }

    /// <summary>The same in a scan that refines, where old coefficients count as no zeros and get a bit each.</summary>
    private int Refine(HuffmanTable table, ReadOnlySpan<short> block, ulong fresh, ulong old)
    {
        int k = Header.First;
        for (; fresh != 0; fresh &= fresh - 1)
        {
            int at = BitOperations.TrailingZeroCount(fresh), zeros = BitOperations.PopCount(~old & Between(k, at));
            for (; zeros > LongestRun; zeros -= LongestRun + 1)
                k = PassZeroRun(table, block, k, old);
            output.WriteSigned(table, zeros, block[ZigZag.Positions[at]] < 0 ? -1 : 1);
            output.WriteBehindOne(FurtherBits(block, old & Between(k, at)));
            k = at + 1;
        }

        return k;
    }

    /// <summary>Writes the symbol for sixteen zeros, and returns the place after them, which may be past the block.</summary>
    private int PassZeroRun(HuffmanTable table, ReadOnlySpan<short> block, int k, ulong old)
    {
        output.Write(table, ZeroRun);
        ulong zeros = ~old >> k << k;
        for (int i = 0; i < LongestRun; i++)
            zeros &= zeros - 1;
        int last = BitOperations.TrailingZeroCount(zeros);
        output.WriteBehindOne(FurtherBits(block, old & Between(k, last)));
        return last + 1;
    }

    private static ulong Between(int first, int end) => (end < BlockLength ? (1UL << end) - 1 : ulong.MaxValue) >> first << first;

    /// <summary>This scan's bit of each of these coefficients, behind a leading 1.</summary>
    private ulong FurtherBits(ReadOnlySpan<short> block, ulong places)
    {
        ulong bits = 1;
        for (; places != 0; places &= places - 1)
        {
            int value = block[ZigZag.Positions[BitOperations.TrailingZeroCount(places)]];
            bits = bits << 1 | (uint)(Math.Abs(value) >> Header.Shift) & 1;
        }

        return bits;
    }

    private void EndRun()
    {
        int size = _endedBlocks <= MaxEndedBlocks ? int.Log2(_endedBlocks) : throw ScanOutput.Unwritable();
        output.Write(Header.Parts[0].Ac, size << 4);
        output.Write((uint)(_endedBlocks - (1 << size)), size);
        foreach (ulong held in _heldBits)
            output.WriteBehindOne(held);
        _heldBits.Clear();
        _endedBlocks = 0;
    }
}
