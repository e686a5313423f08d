namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "A JPEG that is stored as bytes", and T.81: from a scan's data to coefficients.</summary>
internal sealed class ScanReader(JpegFrame frame, Scan scan, ScanBits bits)
{
    private readonly long[] predictions = new long[scan.Members.Length];

    /// <summary>How many blocks, this one included, have no more new coefficients.</summary>
    private int run;

    public static JpegFrame Decode(byte[] jpeg)
    {
        var segments = new Segments(jpeg, jpeg.Length);
        foreach (Scan scan in segments.Scans)
            new ScanReader(segments.Frame, scan, new ScanBits(jpeg, scan.DataAt)).ReadUnits();
        return segments.Frame;
    }

    private void ReadUnits()
    {
        int units = 0;
        foreach (List<(int Member, long[] Block)> unit in scan.Units(frame, 0, frame.Rows))
        {
            if (scan.RestartBefore(units++) is { } restart)
            {
                bits.Restart(restart);
                Array.Clear(predictions);
                run = 0;
            }
            foreach ((int member, long[] block) in unit)
            {
                if (scan.First == 0)
                    ReadDc(member, block);
                if (scan.Last != 0)
                    ReadAc(scan.Members[member].Ac!, block);
            }
        }
    }

    private void ReadDc(int member, long[] c)
    {
        if (scan.Refines)
        {
            c[0] |= (long)bits.Read(1) << scan.Shift;
            return;
        }
        int size = scan.Members[member].Dc!.Read(bits);
        RefuseIf(size > 15, "A difference of DC is too large.");
        predictions[member] = WrapShort(predictions[member] + Value(size));
        c[0] = WrapShort(predictions[member] << scan.Shift);
    }

    private void ReadAc(HuffmanTable table, long[] c)
    {
        int k = Max(1, scan.First);
        for (; run == 0 && k <= scan.Last; k++)
        {
            (int zeros, int size) = DivRem(table.Read(bits), 16);
            if (size == 0 && zeros < 15)
            {
                run = frame.Progressive ? (1 << zeros) + bits.Read(zeros) : 1;
                break;
            }
            RefuseIf(scan.Refines && size > 1, "A scan that refines has a value of more than one bit.");
            long value = Value(size);
            k = Pass(c, k, zeros);
            if (size == 0)
                continue;
            RefuseIf(k > scan.Last, "A coefficient lies beyond its scan.");
            c[k] = WrapShort(value << scan.Shift);
        }
        if (run > 0)
        {
            Pass(c, k, zeros: 64);
            run--;
        }
    }

    /// <summary>Goes past some zeros, refining the coefficients among them, and gives the place of the next zero.</summary>
    private int Pass(long[] c, int k, int zeros)
    {
        for (; k <= scan.Last; k++)
        {
            if (!scan.Refines || c[k] == 0)
            {
                if (zeros-- == 0)
                    break;
            }
            else if (bits.Read(1) == 1 && (c[k] & (1L << scan.Shift)) == 0)
            {
                c[k] = WrapShort(c[k] + ((long)Sign(c[k]) << scan.Shift));
            }
        }
        return k;
    }

    private long Value(int size)
    {
        int v = bits.Read(size);
        return 2 * v >= 1 << size ? v : v - (1 << size) + 1;
    }
}
