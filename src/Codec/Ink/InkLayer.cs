using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Ink;

/// <summary>The ink of each pixel of a tile: a colour of a palette, or clear.</summary>
internal sealed class InkLayer
{
    /// <summary>This many clear pixels lie before each row, and this many clear rows above the first.</summary>
    public const int Margin = 8;

    private InkLayer(Size size, InkPalette palette, Loan? loan)
    {
        (Size, Palette, Stride) = (size, palette, size.Width + Margin);
        Inks = Loan.Zeros<ushort>(loan, (int)(Bytes(size) / sizeof(ushort)));
    }

    public Size Size { get; }

    public InkPalette Palette { get; }

    public int Stride { get; }

    public ushort[] Inks { get; }

    public static long Bytes(Size size) => ((long)(size.Width + Margin) * (size.Height + Margin) + Margin) * sizeof(ushort);

    /// <summary>The most memory that coding a layer works in, the layer included.</summary>
    public static long WorkingBytes(Size size) => Bytes(size) + InkCoder.Bytes(size);

    /// <param name="kept">Lends the layer its memory.</param>
    /// <param name="brief">Lends the memory that decoding works in.</param>
    public static InkLayer Decode(
        ReadOnlyMemory<byte> chunk, Size size, bool isGrey, CancellationToken cancellation, Loan? kept = null, Loan? brief = null)
    {
        var decoder = new RangeDecoder(chunk);
        return Code(ref decoder, size, isGrey, null, cancellation, kept, brief);
    }

    /// <param name="chooser">Makes an encoder's choices. A decoder has none.</param>
    public static InkLayer Code<TCoder>(
        ref TCoder coder, Size size, bool isGrey, IInkChooser? chooser, CancellationToken cancellation,
        Loan? kept = null, Loan? brief = null)
        where TCoder : struct, ISymbolCoder
    {
        var layer = new InkLayer(size, InkPalette.Code(ref coder, chooser?.Palette, isGrey), kept);
        var pixels = new InkCoder(layer, chooser, brief);
        for (int y = 0; y < size.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            pixels.CodeRow(ref coder, y);
        }

        return layer;
    }

    public int Position(int x, int y) => (y + Margin) * Stride + x + Margin;

    public Span<ushort> Row(int y) => Inks.AsSpan(Position(0, y), Size.Width);

    /// <summary>The least rectangle that holds the clear pixels of an area, where the layer's corner lies at a point.</summary>
    public Rectangle AroundClear(Point corner, Rectangle area)
    {
        Rectangle around = Rectangle.Empty;
        for (int y = area.Top; y < area.Bottom; y++)
        {
            ReadOnlySpan<ushort> row = Row(y - corner.Y).Slice(area.X - corner.X, area.Width);
            (int first, int last) = (row.IndexOf((ushort)InkPalette.Clear), row.LastIndexOf((ushort)InkPalette.Clear));
            var clear = new Rectangle(area.X + first, y, last + 1 - first, 1);
            around = first < 0 ? around : Areas.Join(around, clear);
        }

        return around;
    }

    /// <summary>Paints the colours into a picture with their corner at a point.</summary>
    /// <param name="within">The part of the picture to paint.</param>
    /// <param name="clearToo">Whether clear pixels are painted black, where nothing lies under them.</param>
    public void Paint(Picture picture, Point corner, Rectangle within, bool clearToo)
    {
        (int step, int next) = (picture.Info.Channels, picture.Info.ColourChannels / 3);
        within.Intersect(new(corner, Size));
        InkColour[] colours = Palette.Colours;
        for (int y = within.Top; y < within.Bottom; y++)
        {
            Span<byte> row = picture.Row(y);
            int at = within.Left * step;
            foreach (ushort ink in Row(y - corner.Y).Slice(within.Left - corner.X, within.Width))
            {
                ref InkColour colour = ref colours[ink];
                if (ink != InkPalette.Clear || clearToo)
                    (row[at], row[at + next], row[at + 2 * next]) = ((byte)colour.Red, (byte)colour.Green, (byte)colour.Blue);
                at += step;
            }
        }
    }
}
