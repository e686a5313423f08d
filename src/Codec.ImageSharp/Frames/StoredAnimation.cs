using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.Frames;

/// <summary>What becomes of a layer's area once it has been shown. The numbers are those of animated PNG.</summary>
internal enum Disposal
{
    Keep,
    Clear,
    Restore,
}

/// <summary>How a layer's pixels meet those of the canvas.</summary>
internal enum Blend
{
    Replace,
    Over,

    /// <summary>The same, rounded as libwebp does it.</summary>
    WebPOver,
}

/// <summary>A frame as GIF, PNG and WebP store it: a part of the canvas, still compressed.</summary>
/// <param name="HasAlpha">Whether some of it may be transparent.</param>
/// <param name="Read">Decodes it, with the canvas's colour channels and depth.</param>
internal sealed record StoredLayer(
    Rectangle Area, TimeSpan Duration, Disposal Disposal, Blend Blend, bool HasAlpha, Func<ByteSource, Picture> Read);

/// <summary>An animation as its file has it, from one walk that decodes no pixels.</summary>
/// <param name="Info">The canvas. Whether it needs alpha follows from the layers.</param>
internal sealed record StoredAnimation(PictureInfo Info, int Plays, IReadOnlyList<StoredLayer> Layers)
{
    // A layer's record, and the closure that reads it.
    private const int LayerBytes = 256;

    /// <summary>Whether the canvas can be seen through at any time.</summary>
    public bool HasAlpha
    {
        get
        {
            bool hasHoles = true;
            foreach (StoredLayer layer in Layers)
            {
                bool hides = !layer.HasAlpha && layer.Area.Contains(new Rectangle(0, 0, Info.Width, Info.Height));
                if (!hides && (hasHoles || (layer.HasAlpha && layer.Blend == Blend.Replace)))
                    return true;
                hasHoles = layer.Disposal == Disposal.Clear || (layer.Disposal == Disposal.Restore && hasHoles);
            }

            return false;
        }
    }

    /// <summary>Called for each layer as it is found, so that a file of too many is refused before they are all read.</summary>
    public static void Admit(int width, int height, int count, ReadOptions options)
    {
        if (count > 1)
            Timeline.Check(width, height, count);
        options.Memory.Take(LayerBytes, "the list of frames");
    }
}
