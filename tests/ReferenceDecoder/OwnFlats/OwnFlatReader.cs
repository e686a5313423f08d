namespace OmegaK.Reference;

/// <summary>format-own-flats.md, "The flats".</summary>
internal sealed class OwnFlatReader(byte[] stream)
{
    private readonly RangeCoder coder = new(stream);
    private readonly AdaptiveNumber counts = new(), finenesses = new(), dimensions = new(), pivots = new(), shifts = new();
    private readonly AdaptiveBit isFixed = new(), isAlike = new();
    private long bases;
    private long entries;

    public List<OwnFlat> Read()
    {
        var flats = new List<OwnFlat>();
        for (int s = 0; s < 4; s++)
        {
            long count = counts.Read(coder);
            RefuseIf(flats.Count + count > 16384, "There are too many own flats.");
            VectorReader centres = new(coder, s), normals = new(coder, s);
            long fineness = 0;
            (long[][] normal, long[] shift) = ([], [0, 0, 0]);
            for (int number = 0; number < count; number++)
            {
                bool @fixed = isFixed.Read(coder) == 1;
                fineness += finenesses.ReadSigned(coder);
                RefuseIf(fineness is < 0 or > 24, "A fineness is outside its range.");
                long[] centre = Counted(centres.Read(first: 0), 1 << 20);
                if (isAlike.Read(coder) == 0)
                    (normal, shift) = ReadBasis(normals);
                flats.Add(new OwnFlat(s, number, @fixed, fineness, centre, normal, shift));
            }
        }
        return flats;
    }

    private (long[][] Normal, long[] Shift) ReadBasis(VectorReader normals)
    {
        RefuseIf(++bases > 1024, "The own flats have too many bases.");
        long n = dimensions.Read(coder);
        RefuseIf(n > 64, "A dimension is too large.");
        long[][] normal = Table((int)n, i => Counted([pivots.Read(coder) + 1, .. normals.Read(first: i + 1)], 4095));
        long[] shift = new long[2 * n + 3];
        for (int j = 0; j < shift.Length; j++)
        {
            shift[j] = (j > 2 ? shift[j - 2] : 0) + shifts.ReadSigned(coder);
            RefuseIf(Abs(shift[j]) > 63, "A shift is too large.");
        }
        return (normal, shift);
    }

    private long[] Counted(long[] vector, long largest)
    {
        entries += vector.Length;
        RefuseIf(entries > 1 << 22, "The own flats have too many entries.");
        RefuseIf(vector.Any(entry => Abs(entry) > largest), "An entry of a centre or a normal is too large.");
        return vector;
    }
}
