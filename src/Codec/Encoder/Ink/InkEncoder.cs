using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Ink;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>A tile's chunk of ink.</summary>
/// <param name="Clear">Which pixels it leaves to the lossy coder, row by row. Null if there are none.</param>
/// <param name="IsSure">Whether there is no need to try the tile without.</param>
internal sealed record InkedTile(byte[] Chunk, bool[]? Clear, bool IsSure);

/// <summary>Codes the text and drawing of a tile as ink: mask, palette, pixels.</summary>
internal static class InkEncoder
{
    /// <summary>The most that a tile takes: its source, mask and tables, and a palette's members if no two are alike.</summary>
    public static long WorkingBytes(Size size) => InkLayer.WorkingBytes(size) + 32L * size.Width * size.Height + (2 << 20);

    /// <param name="maskStep">The step, in 8-bit values, at which the two coders are weighed against each other.</param>
    /// <returns>Null if the lossy coder does as well alone.</returns>
    public static InkedTile? Encode(
        Picture picture, Rectangle area, float maskStep, InkPrices prices, CancellationToken cancellation)
    {
        var source = new InkSource(picture, area);
        if (InkMask.Of(source, maskStep) is not ({ } clear, bool isSure))
            return null;
        cancellation.ThrowIfCancellationRequested();
        var chooser = new InkChooser(source, clear, PaletteFit.Of(source, clear, prices), prices);
        var stream = new RangeEncoder();
        InkLayer.Code(ref stream, area.Size, picture.Info.ColourChannels == 1, chooser, cancellation);
        return new(stream.Finish(), clear.Contains(true) ? clear : null, isSure);
    }
}
