using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// Spares tiles that have been through the codec at the same quality before. Each generation adds its own rounding and is
/// smoothed once more, so such a tile gets finer steps and no restoration. It grows once, and a few generations later stops
/// changing.
/// </summary>
internal static class Wear
{
    // In octaves.
    private const float Rise = -0.875f;

    // A fresh photo's echo is a little under zero, give or take 0.6 times the root of the number of its strong coordinates.
    private const float LeastShare = 0.01f, LeastRoots = 1.2f;

    // Fewer strong coordinates than this tell nothing.
    private const float FewestStrong = 300;

    // Few fresh photos have so little grain that they ask for this much care.
    private const float SuspectCare = 1.3f;

    /// <summary>A search of the tile with finer steps, still to be finished, if the tile is worn.</summary>
    /// <param name="usual">Its finished search.</param>
    public static TileSearch? Spare(TileSearch usual, Codebook codebook, SearchSettings settings, CancellationToken cancellation)
    {
        bool echoes = Echoes(usual.Grain);
        if (!usual.IsWhole || !(echoes || usual.Grain.Care > SuspectCare))
            return null;
        var finer = new TileSearch(codebook, new(usual.Source), settings with { Rise = Rise });
        return echoes || WasSpared(finer, cancellation) ? finer : null;
    }

    /// <summary>A tile that has been spared echoes only at the finer steps, and its first rows show that.</summary>
    private static bool WasSpared(TileSearch finer, CancellationToken cancellation)
    {
        for (int row = 0; row < finer.Tile.RootRows && finer.Grain.Strong < 2 * FewestStrong; row++)
            finer.SearchRow(row, cancellation);
        return Echoes(finer.Grain);
    }

    private static bool Echoes(Grain grain) =>
        grain.Strong >= FewestStrong && grain.Echo > LeastShare * grain.Strong + LeastRoots * MathF.Sqrt(grain.Strong);
}
