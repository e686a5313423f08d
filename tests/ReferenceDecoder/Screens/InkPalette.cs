namespace OmegaK.Reference;

/// <summary>A node of the palette's tree, over the inks from First to Last. A leaf has no Low and no High.</summary>
internal sealed record InkNode(int First, int Last, long[] Centre, InkNode? Low = null, InkNode? High = null)
{
    public bool Holds(int ink) => ink >= First && ink <= Last;

    public bool IsLeafOf(int ink) => First == ink && Last == ink;
}

/// <summary>format-screens.md, "The palette".</summary>
internal sealed class InkPalette
{
    private readonly AdaptiveNumber green = new();
    private readonly AdaptiveNumber red = new();
    private readonly AdaptiveNumber blue = new();

    public InkPalette(RangeCoder coder, bool grey)
    {
        InkNode high = ReadNode(coder, grey, depth: 0);
        Top = new InkNode(0, high.Last, Colours[0], new InkNode(0, 0, Colours[0]), high);
    }

    /// <summary>The red, green and blue of each ink, from clear on.</summary>
    public List<long[]> Colours { get; } = [[0, 0, 0]];

    public InkNode Top { get; }

    private InkNode ReadNode(RangeCoder coder, bool grey, int depth)
    {
        if (depth < 24 && coder.Bits(1) == 1)
        {
            InkNode low = ReadNode(coder, grey, depth + 1);
            InkNode high = ReadNode(coder, grey, depth + 1);
            return new InkNode(low.First, high.Last, Table(3, c => (low.Centre[c] + high.Centre[c]) / 2), low, high);
        }

        long[] last = Colours[^1];
        long d = green.ReadSigned(coder);
        long g = last[1] + d;
        long r = grey ? g : last[0] + d + red.ReadSigned(coder);
        long b = grey ? g : last[2] + d + blue.ReadSigned(coder);
        long[] colour = [r, g, b];
        int ink = Colours.Count;
        RefuseIf(colour.Min() < 0 || colour.Max() > 255 || ink == 1024, "An ink is out of range, or one too many.");
        Colours.Add(colour);
        return new InkNode(ink, ink, colour);
    }
}
