namespace OmegaK.Reference;

internal readonly record struct Source(long Position, int Trust)
{
    public bool Absent => Trust < 0;
}

/// <summary>format-lossless.md, "Sources", and steps 2 and 3 of "Learning".</summary>
internal sealed class Sources(Neighbours tile)
{
    private readonly int r = tile.Width + 4;
    private readonly ulong[] colours = new ulong[(tile.Height + 5) * (tile.Width + 4)];
    private readonly (long Distance, long Score)[] copies = new (long, long)[(tile.Height + 5) * (tile.Width + 4)];
    private readonly SeenTable[] seen = Table(4, _ => new SeenTable(tile));
    private ulong[] hashes = [];
    private long p;
    private bool flat;

    /// <summary>The nine sources of the pixel that was last looked at.</summary>
    public Source[] Nine { get; } = new Source[9];

    public ulong Offer(int source) => colours[Nine[source].Position];

    public void Look(int x, int y)
    {
        p = (y + 4) * r + x + 4;
        ulong h1 = SeenTable.Mix(0, A(-1, 0));
        ulong h2 = SeenTable.Mix(h1, A(0, -1));
        ulong h4 = SeenTable.Mix(h2, A(-1, -1), A(1, -1));
        ulong h12 = SeenTable.Mix(h4, A(-2, 0), A(0, -2), A(-2, -1), A(2, -1), A(-1, -2), A(1, -2), A(-3, 0), A(0, -3));
        hashes = [h12, h4, h2, h1];
        flat = new[] { A(0, -1), A(-1, -1), A(1, -1), A(2, -1), A(-2, 0), A(0, -2) }.All(colour => colour == A(-1, 0));

        for (int source = 0; source <= 2; source++)
        {
            (long distance, long score) = CopyOf(source);
            Nine[source] = new(p - distance, distance == 0 ? -1 : Min(2 * FloorLog2(score + 1) / 3, 3));
        }
        for (int source = 3; source <= 6; source++)
        {
            (long position, int trust) = flat ? (p - r, 3) : seen[source - 3].Find(hashes[source - 3]);
            Nine[source] = new(position, trust);
        }
        Nine[7] = new(p - 1, A(-1, -1) == A(0, -1) ? 1 : 0);
        Nine[8] = new(p - r, A(-1, -1) == A(-1, 0) ? 1 : 0);
    }

    public void Learn(ulong colour)
    {
        bool[] right = Table(7, source => !Nine[source].Absent && Offer(source) == colour);
        if (!flat)
        {
            for (int source = 3; source <= 6; source++)
                seen[source - 3].Store(hashes[source - 3], p, right[source] ? Nine[source].Trust + 1 : 0);
        }

        int credit = colour == A(-1, 0) && colour == A(0, -1) ? 0 : 1;
        long highest = -1;
        for (int source = 0; source < 7; source++)
        {
            long score = source <= 2 ? Min(CopyOf(source).Score + credit, 255) : 0;
            if (right[source] && score > highest)
            {
                highest = score;
                copies[p] = (p - Nine[source].Position, score);
            }
        }
        colours[p] = colour;
    }

    private ulong A(int dx, int dy) => colours[p + dy * r + dx];

    private (long Distance, long Score) CopyOf(int source) => copies[source switch { 0 => p - 1, 1 => p - r, _ => p - r + 1 }];
}
