using System.Drawing;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>
/// A copy of a few root squares and their surroundings, small enough to stay in the cache, with a correction for each sample.
/// </summary>
internal sealed class Sheet(Loan? loan)
{
    public const int Width = 4 * Square.MaxSide, Pitch = SmoothingKernel.Pitch;

    /// <summary>From a sample to the same one in the next plane.</summary>
    public const int PlaneLength = (Square.MaxSide + 2 * Margin) * Pitch;

    public const int Length = Planes.Count * PlaneLength;

    // Room for the surroundings, and for vectors that run past them.
    private const int Margin = 16;

    // Under one 8-bit value there is nothing to smooth, and over this a sum of differences would not fit 16 bits.
    private const int MinStep = 1 << YCoCg.FractionBits, MaxStep = 8191;

    private TiledPlanes? _tiles;
    private int _origin;

    public short[] Samples { get; } = Loan.Zeros<short>(loan, Length);

    public short[] Corrections { get; } = Loan.Zeros<short>(loan, Length);

    public Size Picture => new(_tiles!.Width, _tiles.Height);

    /// <summary>Cuts a patch into the parts that each fit a sheet.</summary>
    public static IEnumerable<Rectangle> Parts(Rectangle patch)
    {
        for (int top = patch.Top / Square.MaxSide * Square.MaxSide; top < patch.Bottom; top += Square.MaxSide)
        {
            for (int left = patch.Left / Width * Width; left < patch.Right; left += Width)
                yield return Rectangle.Intersect(patch, new(left, top, Width, Square.MaxSide));
        }
    }

    /// <summary>The whole squares of some side that an area touches.</summary>
    public static Rectangle Rounded(Rectangle area, int side) => Rectangle.FromLTRB(
        area.Left & -side, area.Top & -side, (area.Right + side - 1) & -side, (area.Bottom + side - 1) & -side);

    /// <summary>Copies an area around a part, and clears its corrections.</summary>
    public void Load(TiledPlanes tiles, Rectangle part, Rectangle area, int planes)
    {
        _tiles = tiles;
        _origin = (Margin - part.Top / Square.MaxSide * Square.MaxSide) * Pitch + Margin - part.Left / Width * Width;
        for (int plane = 0; plane < planes; plane++)
        {
            tiles.Copy(plane, area, Samples.AsSpan(At(plane, area.Left, area.Top)), Pitch);
            Corrections.AsSpan(At(plane, area.Left, area.Top), area.Height * Pitch).Clear();
        }
    }

    /// <summary>Where a sample of the picture lies.</summary>
    public int At(int plane, int x, int y) => plane * PlaneLength + _origin + y * Pitch + x;

    /// <summary>The tile that holds a sample, and where its corner lies.</summary>
    public (Tile Tile, Point Corner) TileOf(Point place)
    {
        (Tile tile, int x, int y) = _tiles!.Locate(place.X, place.Y);
        return (tile, new(place.X - x, place.Y - y));
    }

    /// <summary>The step of the cell at a place, or of the nearest one in the picture.</summary>
    public int StepAt(int x, int y)
    {
        (Tile tile, x, y) = _tiles!.Locate(Math.Clamp(x, 0, _tiles.Width - 1), Math.Clamp(y, 0, _tiles.Height - 1));
        return StepAt(tile, x, y);
    }

    public static int StepAt(Tile tile, int x, int y) =>
        Math.Clamp(Fixed.Exp2(tile.Steps.LogStepAt(x, y)) >> StepMap.FractionBits, MinStep, MaxStep);
}
