using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>The size and components of a JPEG picture. A unit is what JPEG calls a minimum coded unit.</summary>
internal sealed class JpegFrame
{
    public const int BlockSide = 8;
    public const int BlockLength = BlockSide * BlockSide;

    public JpegFrame(ByteSource segment, bool progressive, ReadOptions options)
    {
        Progressive = progressive;
        (int bits, int height, int width, int count) =
            (segment.ReadByte(), segment.ReadUInt16(), segment.ReadUInt16(), segment.ReadByte());
        if (bits != 8)
            throw segment.Unsupported($"{bits} bits a sample");
        if (count is < 1 or > 4 || (count == 2 && !options.AnyComponents))
            throw segment.Unsupported($"{count} components");
        (Width, Height) = options.CheckSize(width, height);

        var fields = new (int Id, int Across, int Down, int Table)[count];
        foreach (ref (int Id, int Across, int Down, int Table) field in fields.AsSpan())
        {
            (int id, int sampling, int table) = (segment.ReadByte(), segment.ReadByte(), segment.ReadByte());
            if (sampling >> 4 is < 1 or > 4 || (sampling & 15) is < 1 or > 4 || table > 3)
                throw segment.Damaged("a component is not valid");

            // Sampling factors are relative, so a lone component's mean nothing.
            field = count == 1 ? (id, 1, 1, table) : (id, sampling >> 4, sampling & 15, table);
        }
        (MostAcross, MostDown) = (fields.Max(field => field.Across), fields.Max(field => field.Down));
        Components = [.. fields.Select((f, index) => new JpegComponent(this, index, f.Id, f.Across, f.Down, f.Table))];
    }

    public int Width { get; }

    public int Height { get; }

    public bool Progressive { get; }

    public JpegComponent[] Components { get; }

    /// <summary>The largest sampling factor across.</summary>
    public int MostAcross { get; }

    /// <summary>The largest sampling factor down.</summary>
    public int MostDown { get; }

    public int UnitsAcross => DivideUp(Width, BlockSide * MostAcross);

    public int UnitsDown => DivideUp(Height, BlockSide * MostDown);

    public int BlocksInUnitRow => UnitsAcross * Components.Sum(component => component.Across * component.Down);

    public static int DivideUp(int value, int divisor) => (value + divisor - 1) / divisor;
}
