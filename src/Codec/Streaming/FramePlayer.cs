using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Turns an animation's first frame into each later one in turn.</summary>
/// <param name="first">The decoded first frame, which is taken over.</param>
/// <param name="trained">The dictionary that the user supplied, if any.</param>
internal sealed class FramePlayer(Picture first, Timeline timeline, FlatDictionary? trained, Job job)
{
    public FrameCanvas Canvas { get; } = new(first);

    /// <summary>The frame that has been reached. The next is made in its place.</summary>
    public Picture Current => Canvas.Current;

    public void Advance(byte[] bytes)
    {
        job.Cancellation.ThrowIfCancellationRequested();

        // The patches' files are copied out of the bytes.
        using MemoryLease memory = job.Memory.Take(2L * bytes.Length, "a coded frame");
        var change = FrameChange.Parse(bytes, Current.Bounds.Size, job.Memory);
        Canvas.Rearrange(change.Map);
        var options = new DecoderOptions { Dictionary = trained, Threads = job.Threads };
        long pixelsLeft = Areas.PixelCount(change.Map.Area);
        foreach (Patch patch in change.Patches)
        {
            var container = new ContainerReader(new MemoryStream(patch.File), job.Memory.Fork());
            var place = new Rectangle(patch.Corner, container.Header.Grid.Bounds.Size);
            pixelsLeft -= Areas.PixelCount(place);
            if (place.Right > change.Map.Area.Width || place.Bottom > change.Map.Area.Height || pixelsLeft < 0)
                throw FrameChange.Damaged("its patches do not fit its area");
            if (!Suits(container.Header))
                throw FrameChange.Damaged("a patch does not suit the animation");
            using var decoder = FileDecoder.Open(container, options, job.Cancellation);
            Canvas.Paint(change.Map, patch, decoder.ReadAll());
        }
    }

    private bool Suits(FileHeader patch) =>
        patch is { IsRepacked: false, Timeline: null, Attachments.Count: 0, Sections.Count: 0 }
        && (patch.Info.Channels, patch.Info.BitDepth) == (Current.Info.Channels, Current.Info.BitDepth)
        && (patch.Lossy is null || StoredCodebook.ReadHeader(patch).DictionaryId == timeline.DictionaryId);
}
