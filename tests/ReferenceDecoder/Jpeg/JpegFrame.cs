namespace OmegaK.Reference;

/// <summary>One of a frame's components. H and V are its sampling factors.</summary>
internal sealed class Component(int id, int h, int v, int table)
{
    private readonly Dictionary<(int, int), long[]> blocks = [];

    public int Id => id;

    public int H => h;

    public int V => v;

    public int TableNumber => table;

    /// <summary>The quantisation table in zigzag order, or null before the component's first scan.</summary>
    public long[]? Steps { get; set; }

    /// <summary>The coefficients of a block, in zigzag order.</summary>
    public long[] Block(int column, int row) => blocks.GetValueOrDefault((column, row)) ?? (blocks[(column, row)] = new long[64]);
}

/// <summary>format-jpeg.md, "Segments": the frame's header, and the sizes that follow from it.</summary>
internal sealed class JpegFrame
{
    public JpegFrame(ByteReader body, bool progressive)
    {
        Progressive = progressive;
        int precision = body.U8();
        Height = 256 * body.U8() + body.U8();
        Width = 256 * body.U8() + body.U8();
        int count = body.U8();
        RefuseIf(precision != 8 || Min(Width, Height) == 0 || count is not (1 or 3 or 4), "The frame is not one that is read.");
        Components = Table(count, _ =>
        {
            int id = body.U8();
            (int h, int v) = DivRem(body.U8(), 16);
            int table = body.U8();
            RefuseIf(Min(h, v) < 1 || Max(h, v) > 4 || table > 3, "A component's factors or table are out of range.");
            return count == 1 ? new Component(id, 1, 1, table) : new Component(id, h, v, table);
        });
        (H, V) = (Components.Max(component => component.H), Components.Max(component => component.V));
    }

    public bool Progressive { get; }

    public int Width { get; }

    public int Height { get; }

    public Component[] Components { get; }

    /// <summary>The largest factor across.</summary>
    public int H { get; }

    /// <summary>The largest factor down.</summary>
    public int V { get; }

    /// <summary>The columns of units.</summary>
    public int Columns => DivideUp(Width, 8 * H);

    /// <summary>The rows of units.</summary>
    public int Rows => DivideUp(Height, 8 * V);

    public long BlocksInRow => Columns * Components.Sum(component => component.H * component.V);

    public int WidthOf(Component component) => DivideUp(Width * component.H, H);

    public int HeightOf(Component component) => DivideUp(Height * component.V, V);
}
