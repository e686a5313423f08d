namespace OmegaK.Reference;

/// <summary>format-jpeg.md, "A JPEG that is stored as bytes": the bits of a scan's data.</summary>
internal sealed class ScanBits(byte[] jpeg, int at)
{
    private int current;
    private int left;

    public int Read(int count)
    {
        int number = 0;
        for (int i = 0; i < count; i++)
        {
            if (left == 0)
            {
                (current, bool isMarker) = NextByte();
                RefuseIf(isMarker, "A scan's data ends early.");
                left = 8;
            }
            number = 2 * number + ((current >> --left) & 1);
        }
        return number;
    }

    /// <summary>Skips to the next marker, which must be this restart marker.</summary>
    public void Restart(int number)
    {
        (int Value, bool IsMarker) next = NextByte();
        while (!next.IsMarker)
            next = NextByte();
        RefuseIf(next.Value != 0xD0 + number, "A restart marker is missing.");
        left = 0;
    }

    private (int Value, bool IsMarker) NextByte()
    {
        int value = Take();
        if (value != 0xFF)
            return (value, false);
        while (value == 0xFF)
            value = Take();
        return value == 0 ? (0xFF, false) : (value, true);
    }

    private int Take()
    {
        RefuseIf(at == jpeg.Length, "The JPEG ends within a scan.");
        return jpeg[at++];
    }
}
