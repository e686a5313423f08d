using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>Codes a rectangle of a frame as a still picture in a few ways, and takes the smallest.</summary>
/// <param name="options">Those of a still picture, with a quality or a lossless target.</param>
internal sealed class PatchEncoder(Picture wanted, SourceMap map, WrongPixels wrong, EncoderOptions options, Job job)
{
    // With more wrong pixels than these shares, a key does not pay, and nor does smoothing over the rest.
    private const double MostToKey = 0.9, MostToKeyIfLossy = 0.5, MostToSmooth = 0.8;

    // About what the map spends on a cell that is partly new, which a patch that is not masked saves.
    private const int MixedCellBytes = 3;

    /// <param name="part">Counts from the corner of the map's area.</param>
    public Patch Encode(Rectangle part)
    {
        bool isLossy = options.Target.Kind != TargetKind.Lossless;
        double share = wrong.ShareOf(part);
        (byte[] plain, bool isExact) = Still(Pixels(part), options);
        List<Patch> rivals = [new(part.Location, isExact ? PatchKind.Whole : PatchKind.Masked, 0, plain)];
        if (!isExact && share <= MostToSmooth)
            rivals.Add(new(part.Location, PatchKind.Masked, 0, Still(Smoothed(part), options).File));
        if (share <= (isLossy && !isExact ? MostToKeyIfLossy : MostToKey) && FreeKey(part) is { } key)
        {
            EncoderOptions exact = options with { Target = Target.Lossless };
            rivals.Add(new(part.Location, PatchKind.Keyed, key, Still(Keyed(part, key), exact).File));
        }

        int mask = MixedCellBytes * map.Cells.Count(cell => isLossy && cell.IntersectsWith(part) && map.IsMixed(cell));
        return rivals.MinBy(patch => patch.File.Length + (patch.Kind == PatchKind.Masked ? mask : 0))!;
    }

    private Picture Pixels(Rectangle part) => wanted.Copy(new(map.Area.Location + (Size)part.Location, part.Size));

    /// <summary>The coder sees the animation's colour information, but the patch does not repeat it.</summary>
    private (byte[] File, bool IsExact) Still(Picture picture, EncoderOptions how)
    {
        FileHeader header = FileHeader.For(picture.Info with { Metadata = new() }, how.TileSide) with { Info = picture.Info };
        using var file = new MemoryStream();
        using PictureReader rows = picture.OpenReader();
        var own = new Job(job.Threads, progress: null, job.Cancellation, job.Memory.Fork());
        EncodeResult result = FileEncoder.Encode(rows, header, file, how, own);
        return (file.ToArray(), result.Lossless);
    }

    /// <summary>The pixels that a masked patch does not paint are free, and cost least as a continuation of the others.</summary>
    private Picture Smoothed(Rectangle part)
    {
        Picture pixels = Pixels(part);
        (PictureInfo info, int alpha) = (pixels.Info, pixels.Info.ColourChannels);
        var masked = new Picture(info with { Channels = alpha + 1 });
        for (int y = 0; y < part.Height; y++)
        {
            for (int x = 0; x < part.Width; x++)
            {
                pixels.Pixels(x, y).CopyTo(masked.Pixels(x, y));
                bool isSeen = map.At(part.X + x, part.Y + y) == SourceMap.New && (!info.HasAlpha || pixels[x, y, alpha] > 0);
                masked[x, y, alpha] = isSeen ? 1 : 0;
            }
        }

        masked = HiddenColour.Fill(masked, new TileGrid(part.Width, part.Height, options.TileSide), job);
        for (int y = 0; y < part.Height; y++)
        {
            for (int x = 0; x < part.Width; x++)
                masked.Pixels(x, y)[..(alpha * info.BitDepth / 8)].CopyTo(pixels.Pixels(x, y));
        }

        return pixels;
    }

    /// <summary>A key whose first two samples are those of no wrong pixel, if there is one.</summary>
    private int? FreeKey(Rectangle part)
    {
        bool hasTwo = wanted.Info.Channels > 1;
        bool[] taken = new bool[1 << (hasTwo ? FrameChange.KeyBits : 8)];
        Point corner = map.Area.Location + (Size)part.Location;
        for (int y = 0; y < part.Height; y++)
        {
            ReadOnlySpan<bool> row = wrong.Row(part, y);
            for (int x = 0; x < part.Width; x++)
            {
                if (row[x])
                    taken[(byte)Sample(x, y, 0) | (hasTwo ? (byte)Sample(x, y, 1) << 8 : 0)] = true;
            }
        }

        int Sample(int x, int y, int channel) => wanted[corner.X + x, corner.Y + y, channel];
        return Array.IndexOf(taken, false) is >= 0 and int key ? key : null;
    }

    private Picture Keyed(Rectangle part, int key)
    {
        Picture pixels = Pixels(part);
        Span<byte> keyPixel = FrameCanvas.KeyPixel(pixels.Info, key);
        for (int y = 0; y < part.Height; y++)
        {
            ReadOnlySpan<bool> row = wrong.Row(part, y);
            for (int x = 0; x < part.Width; x++)
            {
                if (!row[x])
                    keyPixel.CopyTo(pixels.Pixels(x, y));
            }
        }

        return pixels;
    }
}
