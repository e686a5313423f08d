using System.Drawing;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>
/// Finds the change from each frame to the next. Its canvas holds the source's own pixels, where a decoder's holds them as they
/// were coded. Only equal pixels are copied, so each on show has been through the still coder once, and error cannot build up.
/// </summary>
/// <param name="options">Has a quality or a lossless target.</param>
internal sealed class FrameEncoder(Picture first, EncoderOptions options, Job job)
{
    private readonly FrameCanvas _canvas = new(first.Copy(first.Bounds));

    // Own flats are slow to learn, and a patch is too small to pay for them, unless there are no others.
    private readonly EncoderOptions _ofPatches = options with
    {
        Clusters = options.Dictionary.PlainOnly ? null : 0,
        MeasurePsnr = false,
    };

    /// <summary>The canvas, the frame as it is wanted, its wrong pixels, and a patch in three forms.</summary>
    public static long Bytes(PictureInfo info) => FrameCanvas.Bytes(info) + 4 * info.Bytes + (long)info.Width * info.Height;

    /// <param name="shown">A decoder's canvas after the frame before, unless the target is lossless.</param>
    public FrameChange Next(Picture frame, FrameCanvas? shown)
    {
        bool isLossy = options.Target.Kind != TargetKind.Lossless;
        Picture wanted = new(first.Info, isLossy ? frame.Samples.ToArray() : frame.Samples);
        if (isLossy)
            Steadying.Apply(wanted, _canvas.Current, options.Target.Value);
        if (shown is not null)
            Ghosts.Expose(_canvas, shown, wanted, options.Target.Value);
        Rectangle area = _canvas.Current.ChangedIn(wanted);
        var map = new SourceMap(area, MoveSearch.Find(_canvas.Current, wanted, area));
        new SourceChoice(_canvas, wanted, map, marksNew: isLossy).Choose();
        _canvas.Rearrange(map);
        if (area.IsEmpty)
            return FrameChange.None;

        var wrong = new WrongPixels(_canvas.Current, wanted, area);
        List<Rectangle> parts = wrong.Cover();
        Patch[] patches = [.. parts.Select(new PatchEncoder(wanted, map, wrong, _ofPatches, job).Encode)];
        _canvas.Current.Paste(area.Location, wanted, area);
        foreach ((Rectangle part, Patch patch) in parts.Zip(patches))
        {
            // New and kept differ only to a masked patch, and the second is cheaper to say.
            for (int y = part.Top; y < part.Bottom && patch.Kind != PatchKind.Masked; y++)
                map.Row(y).Slice(part.X, part.Width).Replace(SourceMap.New, SourceMap.Kept);
        }

        return new(map, patches);
    }
}
