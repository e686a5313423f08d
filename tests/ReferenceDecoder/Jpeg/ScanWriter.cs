namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "Rebuilding the JPEG": the data of one scan.</summary>
internal sealed class ScanWriter(JpegFrame frame, Scan scan)
{
    private const int LongestRun = 32767, SixteenZeros = 0xF0;

    private readonly long[] predictions = new long[scan.Members.Length];
    private readonly List<long> held = [];
    private int units;
    private long run;

    /// <summary>The bits of the byte that is being filled, after a leading 1.</summary>
    private int open = 1;

    public List<byte> Data { get; } = [];

    public void WriteRows(int fromRow, int toRow, Quirks quirks)
    {
        foreach (List<(int Member, long[] Block)> unit in scan.Units(frame, fromRow, toRow))
        {
            if (scan.RestartBefore(units++) is { } restart)
            {
                Finish(quirks);
                Data.AddRange([.. quirks.StrayBytes(), 0xFF, (byte)(0xD0 + restart)]);
                Array.Clear(predictions);
            }
            foreach ((int member, long[] block) in unit)
            {
                if (scan.First == 0)
                    WriteDc(member, block[0] >> scan.Shift);
                if (scan.Last != 0)
                    WriteAc(scan.Members[member].Ac!, block, quirks);
            }
        }
        if (toRow == frame.Rows)
            Finish(quirks);
    }

    private void WriteDc(int member, long v)
    {
        if (scan.Refines)
        {
            Write(v, 1);
            return;
        }
        Value(scan.Members[member].Dc!, 0, WrapShort(v - predictions[member]));
        predictions[member] = v;
    }

    private void WriteAc(HuffmanTable table, long[] c, Quirks quirks)
    {
        int k = Max(1, scan.First);
        long M(int j) => Abs(c[j]) >> scan.Shift;
        bool IsOld(int j) => scan.Refines && M(j) > 1;
        IEnumerable<int> From(int start, int end) => Enumerable.Range(start, end - start + 1);
        void Pass(int zeros)
        {
            for (; k <= scan.Last && (IsOld(k) || zeros-- > 0); k++)
                Write(M(k), One(IsOld(k)));
            k++;
        }

        int[] news = [.. From(k, scan.Last).Where(j => M(j) > 0 && !IsOld(j))];
        long spares = quirks.Spare();
        if (run > 0 && (news.Length > 0 || spares > 0 || quirks.Split() > 0))
            EndRun();
        foreach (int p in news)
        {
            int zeros = From(k, p - 1).Count(j => !IsOld(j));
            for (; zeros > 15; zeros -= 16)
            {
                Put(table, SixteenZeros);
                Pass(15);
            }
            Value(table, zeros, Sign(c[p]) * M(p));
            Pass(zeros);
        }
        for (; spares > 0; spares--)
        {
            RefuseIf(k > scan.Last, "A spare run of zeros lies beyond its block.");
            Put(table, SixteenZeros);
            Pass(15);
        }

        if (k <= scan.Last && !frame.Progressive)
        {
            Put(table, 0);
        }
        else if (k <= scan.Last)
        {
            RefuseIf(++run > LongestRun, "A run of ended blocks is too long.");
            held.AddRange(From(k, scan.Last).Where(IsOld).Select(M));
        }
    }

    private void Finish(Quirks quirks)
    {
        if (run > 0)
        {
            run += quirks.Overrun();
            EndRun();
        }
        while (open != 1)
            Write(One(quirks.Pad() == 0), 1);
    }

    /// <summary>Only a scan of one component has runs.</summary>
    private void EndRun()
    {
        RefuseIf(run > LongestRun, "A run of ended blocks is too long.");
        Put(scan.Members[0].Ac!, 16 * FloorLog2(run));
        Write(run, FloorLog2(run));
        held.ForEach(m => Write(m, 1));
        held.Clear();
        run = 0;
    }

    private void Value(HuffmanTable table, int zeros, long v)
    {
        int n = v == 0 ? 0 : FloorLog2(Abs(v)) + 1;
        RefuseIf(n == 16, "A value has 16 bits.");
        Put(table, 16 * zeros + n);
        Write(v < 0 ? v - 1 : v, n);
    }

    private void Put(HuffmanTable table, int symbol)
    {
        (int code, int length) = table.CodeOf(symbol);
        Write(code, length);
    }

    /// <summary>Writes the low bits of a number, from the top.</summary>
    private void Write(long number, int bits)
    {
        for (int bit = bits - 1; bit >= 0; bit--)
        {
            open = 2 * open + (int)((number >> bit) & 1);
            if (open < 256)
                continue;
            Data.Add((byte)(open - 256));
            if (Data[^1] == 0xFF)
                Data.Add(0);
            open = 1;
        }
    }
}
