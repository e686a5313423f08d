using System.Drawing;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>The restoration of version 2: a filter for each texture, ramps at the seams, and perhaps matching.</summary>
internal sealed class Smoother : Restorer
{
    // A tile's own filter was fitted to that tile alone, so it is not applied where it would read another.
    private const int TapReach = 2;

    private readonly int _planes;
    private readonly TextureFilter _textures;
    private readonly SeamFilter _seams;
    private readonly short[][] _restored = [new short[Sheet.Width], new short[Sheet.Width], new short[Sheet.Width]];
    private readonly TileTap[][] _taps = new TileTap[Planes.Count][];
    private readonly short[] _extras = new short[Planes.Count];
    private Rectangle _inner;

    public Smoother(DictionaryContent dictionary, LossyHeader header, bool isGrey, Loan? loan = null)
    {
        SmoothingWeights weights = dictionary.Smoothing[ConditionOf(header)];
        (_planes, _textures, _seams, Sheet) = (isGrey ? 1 : Planes.Count, new(weights, loan), new(weights), new(loan));
        Matches = header.SmoothsTwice ? new(weights, loan) : null;
    }

    public Sheet Sheet { get; }

    /// <summary>The second pass, if the file has one.</summary>
    public MatchFilter? Matches { get; }

    /// <summary>Which of a dictionary's <see cref="SmoothingWeights"/> a file uses.</summary>
    public static int ConditionOf(LossyHeader header) => header.Emphasis.LumaTilt == 0 ? 0 : 1;

    public override void Run(TiledPlanes tiles, Rectangle patch, TileFilter filter, CorrectedRun take)
    {
        _inner = Rectangle.Inflate(tiles.TileAt(patch.Location), -TapReach, -TapReach);
        for (int plane = 0; plane < Planes.Count; plane++)
            (_extras[plane], _taps[plane]) = (ToFraction(filter[plane][0] - TileFilter.One), TapsOf(filter, plane));
        foreach (Rectangle part in Sheet.Parts(patch))
        {
            Begin(tiles, part);
            Matches?.Add(Sheet, part, _planes);
            for (int y = part.Top; y < part.Bottom; y++)
                take(part.Left, y, part.Width);
        }
    }

    /// <summary>Fills the sheet, with the corrections of the texture filter and of the seams.</summary>
    public void Begin(TiledPlanes tiles, Rectangle part)
    {
        Rectangle cells = Sheet.Rounded(part, Square.MinSide);
        Rectangle seams = SeamFilter.CellsAround(part, new(tiles.Width, tiles.Height));
        if (Matches is not null)
            cells.Inflate(Square.MinSide, Square.MinSide);
        Rectangle read = Rectangle.Inflate(Rectangle.Union(cells, seams), TextureFilter.Reach, TextureFilter.Reach);
        Sheet.Load(tiles, part, read, _planes);
        _textures.Add(Sheet, cells, _planes);
        Matches?.Load(Sheet, cells, _planes);
        _seams.Add(Sheet, seams, _planes);
    }

    public override ReadOnlySpan<short> Samples(int plane, int x, int y) => Sheet.Samples.AsSpan(Sheet.At(plane, x, y));

    public override ReadOnlySpan<short> Corrections(int plane, int x, int y) => Sheet.Corrections.AsSpan(Sheet.At(plane, x, y));

    public override ReadOnlySpan<short> Restored(int plane, int x, int y, int width)
    {
        short[] row = _restored[plane];
        if (plane >= _planes)
            return row.AsSpan(0, width);
        int first = Sheet.At(plane, x, y);
        TapKernel.Restore(
            Sheet.Samples, Sheet.Corrections, first, _extras[plane], y >= _inner.Top && y < _inner.Bottom ? _taps[plane] : [],
            row.AsSpan(0, Fixed.RoundUp(width, TapKernel.Alignment)));
        for (int i = 0; i < Math.Min(_inner.Left - x, width); i++)
            row[i] = TapKernel.RestorePlain(Sheet.Samples, Sheet.Corrections, first + i, _extras[plane], []);
        for (int i = Math.Max(_inner.Right - x, 0); i < width; i++)
            row[i] = TapKernel.RestorePlain(Sheet.Samples, Sheet.Corrections, first + i, _extras[plane], []);
        return row.AsSpan(0, width);
    }

    private static short ToFraction(int weight) => (short)(weight * ((1 << 15) / TileFilter.One));

    private static TileTap[] TapsOf(TileFilter filter, int plane)
    {
        List<TileTap> taps = [];
        for (int i = 1; i < filter.WeightCount; i++)
        {
            (int read, int across, int down) = filter.TermOf(plane, i);
            if (filter[plane][i] != 0)
                taps.Add(new((read - plane) * Sheet.PlaneLength, down * Sheet.Pitch + across, ToFraction(filter[plane][i])));
        }

        return [.. taps];
    }
}
