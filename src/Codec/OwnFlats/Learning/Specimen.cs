using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Search;
using OmegaK.Codec.OwnFlats.Search;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>The whole tiles that flats are learned from and tried on: a small picture, or the middle of a large one.</summary>
internal sealed class Specimen
{
    /// <summary>Bounds the time and the memory of learning, whatever the picture's size.</summary>
    private const int MaxPixels = 3 << 20;

    public Specimen(BandEncoder band, int tileSide, Codebook codebook)
    {
        Rectangle area = Middle(new TileGrid(band.Colour.Info.Width, band.Colour.Info.Height, tileSide));
        (Coder, Codebook) = (band.Part(area), codebook);
        var grid = new TileGrid(area.Width, area.Height, tileSide);
        Sources = [.. Enumerable.Range(0, grid.Count).Select(grid.Tile)
            .Select(tile => ColourSpace.ToPlanes(Coder.Colour, tile.X, tile.Y, tile.Width, tile.Height))];
        Steps = [.. Sources.Select(source => new StepMap(source.Width, source.Height, codebook.Header.LogStep))];
        for (int tile = 0; tile < Steps.Length && codebook.Header.StepVaries; tile++)
            new Masking(Sources[tile]).Fill(Steps[tile]);
    }

    public BandEncoder Coder { get; }

    /// <summary>Without own flats.</summary>
    public Codebook Codebook { get; }

    public Planes[] Sources { get; }

    public StepMap[] Steps { get; }

    /// <summary>Whether the specimen of a picture that streams is all of it.</summary>
    public static bool Covers(TileGrid grid) => grid.Strips == 1 && Middle(grid) == grid.Bounds;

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

    private static Rectangle Middle(TileGrid grid)
    {
        int columns = grid.Columns, strips = grid.Strips;
        while ((long)Math.Min(columns * grid.Side, grid.Width) * Math.Min(strips * grid.Side, grid.Height) > MaxPixels)
            (columns, strips) = columns > strips ? (columns - 1, strips) : (columns, strips - 1);
        var tiles = new Rectangle((grid.Columns - columns) / 2, (grid.Strips - strips) / 2, columns, strips);
        return Rectangle.Intersect(grid.Bounds, new(tiles.X * grid.Side, tiles.Y * grid.Side, columns * grid.Side, strips * grid.Side));
    }
}

/// <summary>A square of one of a specimen's tiles.</summary>
internal readonly record struct Place(int Tile, Square Square);

/// <summary>Reads a specimen's squares of one size as they stand, for one thread.</summary>
internal sealed class UprightReader(Specimen specimen, int scale)
{
    private readonly Forecast _forecast = new(specimen.Codebook, new Tile(new StepMap(1, 1, 0)));
    private readonly SourcePoint _source = new(specimen.Codebook, scale);

    public BlockPoint Read(Place place) => Read(place, specimen.Sources[place.Tile], new BlockPoint(scale));

    public BlockPoint Read(Place place, Planes samples, BlockPoint block)
    {
        Forecast upright = _forecast.Upright(place.Square, specimen.Steps[place.Tile].LogStep(place.Square));
        _source.Read(samples, upright);
        return block.Take(_source, upright, plain: null);
    }
}
