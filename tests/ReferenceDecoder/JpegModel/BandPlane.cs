namespace OmegaK.Reference;

/// <summary>What a decoded block leaves for later ones. A new one is blank.</summary>
internal sealed class BlockTrace
{
    public long[] Samples { get; set; } = new long[64];

    public long[] Point { get; } = new long[64];

    public int Length { get; set; }

    public long[] Kept { get; set; } = new long[64];

    public long[] Products { get; init; } = new long[2];

    public long[] Squares { get; init; } = new long[2];

    public FirstGuide Guide { get; init; } = FirstGuide.Zeros;
}

/// <summary>A block's guide[0], and the two sums that go with it.</summary>
internal sealed record FirstGuide(long[] Coefficients, long EdgeBottom = 0, long EdgeRight = 0)
{
    public static FirstGuide Zeros { get; } = new(new long[64]);
}

/// <summary>format-jpeg-model.md, "The chunk": what a plane keeps within a band, and how it stands to those before.</summary>
internal sealed class BandPlane(Component component, Network network, int columns, int rows, BandPlane[] before)
{
    public Component Component => component;

    public Network Network { get; } = network.Copy();

    public long[][] Bias { get; } = Table(64, _ => new long[32]);

    public long[][] Variance { get; } = Table(64, _ => new long[32]);

    public long[] Step { get; } = Array.ConvertAll(component.Steps!, step => Clamp(step, 1, 1024));

    public int Columns => columns;

    /// <summary>Indexed by column, and by row within the band.</summary>
    public BlockTrace[,] Blocks { get; } = new BlockTrace[columns, rows];

    public bool IsFirst => before.Length == 0;

    /// <summary>The plane that this one follows, if any.</summary>
    public BandPlane? Followed =>
        before is [_, .., { Component: var last }] && (last.H, last.V) == (component.H, component.V) ? before[^1] : null;

    /// <summary>The first plane, if it leads this one.</summary>
    public BandPlane? Leader =>
        before is [{ Component: var first }, ..] && Leads(first.H, component.H) && Leads(first.V, component.V) ? before[0] : null;

    private static bool Leads(int factor, int other) => factor == other || factor == 2 * other;
}
