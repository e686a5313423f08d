namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "The chunk".</summary>
internal static class CoefficientChunk
{
    /// <summary>Fills in the frame's coefficients for a band of its rows of units.</summary>
    public static void Decode(byte[] chunk, JpegFrame frame, int fromRow, int toRow)
    {
        var coder = new RangeCoder(chunk);
        int quick = coder.Bits(1);
        BandPlane[] planes = [];
        foreach (Component component in frame.Components)
        {
            Network network = Model.BuiltIn.Networks[2 * quick + One(planes.Length > 0)];
            planes = [.. planes, new(component, network, frame.Columns * component.H, (toRow - fromRow) * component.V, planes)];
        }

        for (int row = 0; row < toRow - fromRow; row++)
        {
            foreach (BandPlane plane in planes)
            {
                int v = plane.Component.V;
                foreach ((int x, int y) in new Area(0, row * v, plane.Columns, v).Pixels())
                {
                    long[] coefficients = plane.Component.Block(x, fromRow * v + y);
                    plane.Blocks[x, y] = new BlockReader(coder, plane, new Surroundings(plane, x, y)).Read(coefficients);
                }
            }
        }
    }
}
