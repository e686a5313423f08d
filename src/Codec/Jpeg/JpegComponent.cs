namespace OmegaK.Codec.Jpeg;

/// <summary>One plane of a JPEG picture, as its frame declares it.</summary>
internal sealed class JpegComponent(JpegFrame frame, int index, int id, int across, int down, int table)
{
    /// <summary>Its place among the frame's components.</summary>
    public int Index => index;

    public int Id => id;

    /// <summary>Blocks across a coded unit.</summary>
    public int Across => across;

    /// <summary>Blocks down a coded unit.</summary>
    public int Down => down;

    public int Table => table;

    public int Width { get; } = JpegFrame.DivideUp(frame.Width * across, frame.MostAcross);

    public int Height { get; } = JpegFrame.DivideUp(frame.Height * down, frame.MostDown);

    /// <summary>The quantisation table as it stood at this component's first scan; empty until then.</summary>
    public ushort[] Steps { get; set; } = [];

    /// <summary>A bit for each coefficient that the scans give in full.</summary>
    public ulong Finished { get; set; }
}
