namespace OmegaK.Reference;

/// <summary>A component of a scan, with its tables. One that the scan does not need may be missing.</summary>
internal sealed record ScanMember(Component Component, HuffmanTable? Dc, HuffmanTable? Ac);

/// <summary>format-jpeg.md, "Segments": a scan. DataAt is where its header ends, and Interval its restart interval.</summary>
internal sealed record Scan(ScanMember[] Members, int First, int Last, int Shift, bool Refines, int Interval, int DataAt)
{
    /// <summary>Whether this is the scan that a component must start with.</summary>
    public bool Opens => First == 0 && !Refines;

    /// <summary>The scan's units within some of the frame's rows of units. Each lists its blocks, with their members.</summary>
    public IEnumerable<List<(int Member, long[] Block)>> Units(JpegFrame frame, int fromRow, int toRow)
    {
        if (Members is [{ Component: var lone }])
        {
            int end = Min(toRow * lone.V, DivideUp(frame.HeightOf(lone), 8));
            var blocks = new Area(0, fromRow * lone.V, DivideUp(frame.WidthOf(lone), 8), end - fromRow * lone.V);
            return blocks.Pixels().Select(at => new List<(int, long[])> { (0, lone.Block(at.X, at.Y)) });
        }
        return new Area(0, fromRow, frame.Columns, toRow - fromRow).Pixels().Select(at => Interleaved(at.X, at.Y));
    }

    /// <summary>The number of the restart marker before a unit, or null if there is none.</summary>
    public int? RestartBefore(int unit) => Interval > 0 && unit > 0 && unit % Interval == 0 ? (unit / Interval - 1) % 8 : null;

    private List<(int Member, long[] Block)> Interleaved(int column, int row) =>
    [
        .. from member in Enumerable.Range(0, Members.Length)
           let component = Members[member].Component
           from at in new Area(column * component.H, row * component.V, component.H, component.V).Pixels()
           select (member, component.Block(at.X, at.Y)),
    ];
}
