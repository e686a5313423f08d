using System.Drawing;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>Takes a run of one row, in all three planes, while the restorer has its samples and their corrections.</summary>
internal delegate void CorrectedRun(int left, int y, int width);

/// <summary>
/// Works out, with a dictionary's filters, what to add to decoded samples to undo seams and ripples. A <see cref="TileFilter"/>
/// then finishes them. One thread uses a restorer at a time.
/// </summary>
internal abstract class Restorer
{
    /// <summary>How far from a sample its restoration may read.</summary>
    public const int Reach = 32;

    /// <summary>The most samples across and down a patch.</summary>
    public const int PatchWidth = 512, PatchHeight = 256;

    /// <summary>About the memory of one restorer.</summary>
    public const int Bytes = 640 << 10;

    /// <summary>Cuts an area into patches, none of which spans two tiles.</summary>
    public static IEnumerable<Rectangle> Patches(Rectangle area, int tileSide)
    {
        int End(int start, int most, int last) =>
            Math.Min(Math.Min((start / most + 1) * most, (start / tileSide + 1) * tileSide), last);
        for (int top = area.Top, bottom; top < area.Bottom; top = bottom)
        {
            bottom = End(top, PatchHeight, area.Bottom);
            for (int left = area.Left, right; left < area.Right; left = right)
                yield return Rectangle.FromLTRB(left, top, right = End(left, PatchWidth, area.Right), bottom);
        }
    }

    /// <summary>Calls <paramref name="take"/> with runs that together make up the patch.</summary>
    /// <param name="filter">That of the patch's tile.</param>
    public abstract void Run(TiledPlanes tiles, Rectangle patch, TileFilter filter, CorrectedRun take);

    /// <summary>Decoded samples from a place on, which is within 2 of the current run.</summary>
    public abstract ReadOnlySpan<short> Samples(int plane, int x, int y);

    /// <summary>What the dictionary's filters would add to the current run. It lasts until the next call.</summary>
    public abstract ReadOnlySpan<short> Corrections(int plane, int x, int y);

    /// <summary>The current run as it is shown. It lasts until the next call for the same plane.</summary>
    public abstract ReadOnlySpan<short> Restored(int plane, int x, int y, int width);
}
