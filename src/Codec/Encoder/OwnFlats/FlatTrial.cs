using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>A specimen as it is really encoded with some flats, and what that costs.</summary>
internal sealed class FlatTrial
{
    /// <param name="specimen">What to encode.</param>
    /// <param name="plain">The encoder without own flats.</param>
    /// <param name="flats">The flats to try, in any order.</param>
    /// <param name="job">The threads to use.</param>
    public FlatTrial(Specimen specimen, LossyEncoder plain, IEnumerable<FlatDraft> flats, Job job)
    {
        Flats = [.. flats.OrderBy(flat => flat.Record.Scale)];
        Encoder = plain.With(FlatDraft.Round(Flats, plain.Codebook.Header.LogStep));
        Tiles = specimen.Coder.Search(Encoder, share: 0);
        int section = Encoder.Codebook.Own.Section.Length;
        CodedTile[] coded = specimen.Coder.Lossy(Encoder, share: 0, toll: 0);
        (Bytes, IsLossless) = (section + coded.Sum(tile => (long)tile.Size), coded.All(tile => tile.IsLossless));
        Decoded = new Tile[Tiles.Length];
        double[] distortions = new double[Tiles.Length];
        job.For(Tiles.Length, tile =>
        {
            Planes source = specimen.Sources[tile];
            var reader = new TileReader(Encoder.Codebook, source.Width, source.Height, Tiles[tile].Bytes);
            reader.DecodeDownTo(source.Height, job.Cancellation);
            distortions[tile] = Distortion(specimen, tile, (Decoded[tile] = reader.Tile).Samples);
        });
        Cost = distortions.Sum() + plain.Settings.Lambda * 8 * (section + Tiles.Sum(tile => (long)tile.Bytes.Length));
        int[][] censuses = [.. Tiles.Select(tile => Census.Of(tile.Plan, Encoder.Codebook))];
        Blocks = [.. Flats.Select((_, flat) => censuses.Sum(census => census[flat]))];
    }

    /// <summary>In the file's order.</summary>
    public FlatDraft[] Flats { get; }

    /// <summary>How many blocks chose each flat.</summary>
    public int[] Blocks { get; }

    public LossyEncoder Encoder { get; }

    public EncodedTile[] Tiles { get; }

    public Tile[] Decoded { get; }

    /// <summary>The flats and the tiles, as the file would have them: a tile may be smaller still as a lossless one.</summary>
    public long Bytes { get; }

    /// <summary>Whether that is so for every tile.</summary>
    public bool IsLossless { get; }

    /// <summary>The lossy tiles' distortion + λ × bits, in steps squared.</summary>
    public double Cost { get; }

    private static double Distortion(Specimen specimen, int tile, Planes decoded)
    {
        var reader = new UprightReader(specimen.Codebook, 0);
        BlockPoint wanted = new(0), got = new(0);
        return specimen.Places(0).Where(place => place.Tile == tile).Sum(place => (double)DistanceKernel.Within(
            reader.Read(specimen.Sources[tile], place.Square, specimen.LogStep(place), wanted).Coordinates,
            reader.Read(decoded, place.Square, specimen.LogStep(place), got).Coordinates,
            float.MaxValue));
    }
}
