namespace OmegaK.ImageSharp.Tiff;

/// <summary>
/// The fax codes of ITU-T T.4 and T.6. A row is a list of the places where its colour changes, starting from white.
/// </summary>
internal sealed class FaxDecoder(byte[] data, int width)
{
    /// <summary>An end-of-line code is at least this many zeros and a one. No other code starts with so many.</summary>
    private const int EndOfLineZeros = 11;

    private List<int> _changes = [];
    private List<int> _above = [];
    private long _bit;

    private bool Exhausted => _bit > 8L * data.Length;

    /// <summary>Whether the data is valid and fills <paramref name="packed"/>, which starts as zeros. Black is 1.</summary>
    public bool TryDecode(TiffCompression compression, bool rowsNameTheirMode, Span<byte> packed)
    {
        for (int rowBytes = (width + 7) / 8; !packed.IsEmpty; packed = packed[rowBytes..])
        {
            (_above, _changes) = (_changes, _above);
            _changes.Clear();
            if (compression == TiffCompression.FaxRuns)
                _bit = (_bit + 7) & ~7;
            if (compression == TiffCompression.Fax3)
                SkipEndOfLine();
            bool relative = compression == TiffCompression.Fax3
                ? rowsNameTheirMode && ReadBit() == 0
                : compression == TiffCompression.Fax4;
            if (!(relative ? TryReadRelativeRow() : TryReadRuns()) || Exhausted)
                return false;
            Paint(packed);
        }
        return true;
    }

    private int ReadBit() => _bit++ < 8L * data.Length ? data[(_bit - 1) >> 3] >> (int)(-_bit & 7) & 1 : 0;

    /// <summary>Reads up to and including the next one.</summary>
    private int CountZeros()
    {
        int zeros = 0;
        while (ReadBit() == 0 && !Exhausted)
            zeros++;
        return zeros;
    }

    private void SkipEndOfLine()
    {
        long start = _bit;
        if (CountZeros() < EndOfLineZeros)
            _bit = start;
    }

    private bool TryReadRuns()
    {
        for (int x = 0; x < width;)
        {
            if (!TryReadRun(ref x))
                return false;
        }
        return true;
    }

    /// <summary>Reads a run of the current colour: any multiples of 64, then a remainder.</summary>
    private bool TryReadRun(ref int x)
    {
        int run;
        do
        {
            run = -1;
            for (int code = 1; run < 0 && code < 1 << FaxCodes.MaxLength;)
                run = FaxCodes.Run(code = code << 1 | ReadBit(), black: _changes.Count % 2 == 1);
            if (run < 0 || (x += run) > width)
                return false;
        }
        while (run >= FaxCodes.Unit);
        _changes.Add(x);
        return true;
    }

    private bool TryReadRelativeRow()
    {
        for (int x = -1, index = 0; x < width && !Exhausted;)
        {
            // The next change to the other colour in the row above.
            index = Math.Max(0, index - 2) & ~1 | _changes.Count % 2;
            while (index >= 2 && Above(index - 2) > x)
                index -= 2;
            while (Above(index) <= x)
                index += 2;
            x = Math.Max(x, 0);
            if (!TryReadMode(ref x, index))
                return false;
        }
        return true;
    }

    /// <summary>
    /// A mode is told by its leading zeros: two runs, a pass under a run above, or a change near the one above.
    /// </summary>
    private bool TryReadMode(ref int x, int index)
    {
        const int Horizontal = 2, Pass = 3;
        int zeros = CountZeros();
        if (zeros == Horizontal)
            return TryReadRun(ref x) && TryReadRun(ref x);
        if (zeros == Pass)
        {
            x = Above(index + 1);
            return true;
        }
        int distance = zeros < Horizontal ? zeros : zeros - 2;
        int change = Above(index) + (distance > 0 && ReadBit() == 0 ? -distance : distance);
        if (distance > 3 || change < x || change > width)
            return false;
        _changes.Add(x = change);
        return true;
    }

    private int Above(int index) => index < _above.Count ? _above[index] : width;

    private void Paint(Span<byte> row)
    {
        for (int i = 0; i < _changes.Count; i += 2)
        {
            for (int x = _changes[i], end = i + 1 < _changes.Count ? _changes[i + 1] : width; x < end; x++)
                row[x >> 3] |= (byte)(0x80 >> (x & 7));
        }
    }
}
