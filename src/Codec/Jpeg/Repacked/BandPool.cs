using System.Collections.Concurrent;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>A picture's bands take turns in the same memory. As garbage, they would pile up to several times as much.</summary>
internal sealed class BandPool(BandLayout layout)
{
    /// <summary>By their height, which is one of two in a row.</summary>
    private readonly ConcurrentStack<JpegBand>[] _idle = [new(), new()];

    public JpegBand Blank(int index)
    {
        (int top, int bottom) = (layout.Top(index), layout.Top(index + 1));
        if (!_idle[(bottom - top) % 2].TryPop(out JpegBand? band))
            return JpegBand.Blank(layout.Frame, top, bottom);
        band.Clear();
        return band with { Top = top, Bottom = bottom };
    }

    public void GiveBack(JpegBand band) => _idle[(band.Bottom - band.Top) % 2].Push(band);
}
