using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>The whole tiles that flats are learned from and tried on: a small picture, or the middle of a large one.</summary>
internal sealed class Specimen
{
    /// <summary>Bounds the time and the memory of learning, whatever the picture's size.</summary>
    private const int MaxPixels = 3 << 20;

    /// <param name="coder">Codes the tiles.</param>
    /// <param name="tileSide">The side of a tile.</param>
    /// <param name="codebook">Without own flats.</param>
    public Specimen(BandEncoder coder, int tileSide, Codebook codebook)
    {
        (Coder, Codebook) = (coder, codebook);
        var grid = new TileGrid(coder.Colour.Info.Width, coder.Colour.Info.Height, tileSide);
        Sources = [.. Enumerable.Range(0, grid.Count).Select(grid.Tile)
            .Select(tile => ColourSpace.ToPlanes(coder.Colour, tile, codebook.Header.IsTinted))];
        Steps = [.. Sources.Select(source => new StepMap(source.Width, source.Height, codebook.Header.LogStep))];
        for (int tile = 0; tile < Steps.Length && codebook.Header.StepVaries; tile++)
            new Masking(Sources[tile], coder.Gain).Fill(Steps[tile]);
    }

    public BandEncoder Coder { get; }

    public Codebook Codebook { get; }

    public Planes[] Sources { get; }

    public StepMap[] Steps { get; }

    /// <summary>The part of a picture that makes its specimen.</summary>
    public static Rectangle AreaOf(TileGrid grid)
    {
        int columns = grid.Columns, strips = grid.Strips;
        while ((long)Math.Min(columns * grid.Side, grid.Width) * Math.Min(strips * grid.Side, grid.Height) > MaxPixels)
            (columns, strips) = columns > strips ? (columns - 1, strips) : (columns, strips - 1);
        int left = (grid.Columns - columns) / 2 * grid.Side, top = (grid.Strips - strips) / 2 * grid.Side;
        return Rectangle.Intersect(grid.Bounds, new(left, top, columns * grid.Side, strips * grid.Side));
    }

    /// <summary>About the most memory that learning from these tiles takes.</summary>
    public static long Bytes(TileGrid grid)
    {
        // The source and four trials of each tile are in hand at once, and each cell's point is copied twice for the clustering.
        const int Trials = 4, PointBytes = 3 * 1024;
        return Enumerable.Range(0, grid.Count).Select(index => grid.Tile(index).Size).Sum(size =>
            Planes.Bytes(size) + Trials * Tile.Bytes(size)
            + (long)PointBytes * Square.CellsIn(size.Width) * Square.CellsIn(size.Height));
    }

    /// <summary>Whether the specimen of a picture that streams is all of it.</summary>
    public static bool Covers(TileGrid grid) => grid.Strips == 1 && AreaOf(grid) == grid.Bounds;

    /// <summary>Every square of one size, tile by tile and row by row.</summary>
    public Place[] Places(int scale)
    {
        List<Place> places = [];
        for (int tile = 0, side = Square.MinSide << scale; tile < Sources.Length; tile++)
        {
            for (int y = 0; y < Sources[tile].Height; y += side)
            {
                for (int x = 0; x < Sources[tile].Width; x += side)
                    places.Add(new Place(tile, new Square(x, y, scale)));
            }
        }

        return [.. places];
    }

    public int LogStep(Place place) => Steps[place.Tile].LogStep(place.Square);
}

/// <summary>A square of one of a specimen's tiles.</summary>
internal readonly record struct Place(int Tile, Square Square);
