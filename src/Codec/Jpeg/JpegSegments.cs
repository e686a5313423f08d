using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>One walk through a JPEG file, which gathers its frame, its scans with their tables, and its metadata.</summary>
internal sealed class JpegSegments
{
    /// <summary>Encoders write about ten. Each costs a pass over the picture, however few its bytes.</summary>
    private const int MaxScans = 256;

    private readonly ByteSource _source;
    private readonly long? _scanBytes;
    private readonly HuffmanTable?[] _codes;
    private readonly ushort[]?[] _steps = new ushort[4][];
    private JpegFrame? _frame;
    private int _restartInterval;

    /// <param name="scanBytes">For a file whose scans' data has been taken out, the most bytes that they had.</param>
    public JpegSegments(ByteSource source, ReadOptions options, long? scanBytes = null)
    {
        (_source, _scanBytes, _codes) = (source, scanBytes, HuffmanTable.Standard(source));
        Metadata = new(source.Memory);
        source.BigEndian = true;
        JpegMarker? marker;
        while ((marker = NextMarker()) is not (null or JpegMarker.End))
        {
            if (marker is not (JpegMarker.Start or JpegMarker.Temporary))
                Take(marker.Value, source.ReadBytes(source.ReadUInt16() - 2), options);
        }

        // A missing end marker is forgiven if nothing else is missing.
        (LacksEnd, End) = (marker is null, source.Position);
        if (_frame is null || !_frame.Components.All(c => LacksEnd ? c.Finished == ulong.MaxValue : c.Steps.Length > 0))
            throw source.CutShort();
    }

    public JpegFrame Frame => _frame ?? throw _source.Damaged("a scan precedes the frame's header");

    public bool LacksEnd { get; }

    /// <summary>The place after the end marker, or the file's length if it has none.</summary>
    public long End { get; }

    public List<JpegScan> Scans { get; } = [];

    /// <summary>The comments and application segments, each from its marker up to the byte after it.</summary>
    public List<(JpegMarker Marker, long Start, long End)> Remarks { get; } = [];

    public JpegMetadata Metadata { get; }

    /// <summary>Steps over entropy-coded data, restart markers and stray bytes. Null at the end of the file.</summary>
    private JpegMarker? NextMarker()
    {
        while (_source.SkipPast((byte)JpegMarker.Fill) && _source.Remaining > 0)
        {
            var marker = (JpegMarker)_source.ReadByte();
            if (marker == JpegMarker.Fill)
                _source.Position--;
            else if (marker is not (JpegMarker.Stuffing or (>= JpegMarker.FirstRestart and <= JpegMarker.LastRestart)))
                return marker;
        }
        return null;
    }

    private void Take(JpegMarker marker, byte[] body, ReadOptions options)
    {
        ByteSource segment = _source.Part(body);
        switch (marker)
        {
            case JpegMarker.Baseline or JpegMarker.Extended or JpegMarker.Progressive:
                _frame = _frame is null
                    ? new JpegFrame(segment, marker == JpegMarker.Progressive, options)
                    : throw _source.Damaged("it has two frame headers");
                break;
            case JpegMarker.Lossless or JpegMarker.JpegLs: throw _source.Unsupported("lossless coding");
            case >= JpegMarker.FirstHierarchical and <= JpegMarker.LastHierarchical:
                throw _source.Unsupported("hierarchical coding");
            case >= JpegMarker.FirstArithmetic and <= JpegMarker.LastArithmetic: throw _source.Unsupported("arithmetic coding");
            case JpegMarker.HuffmanTables: HuffmanTable.Define(body, _codes, _source); break;
            case JpegMarker.QuantisationTables: DefineSteps(segment); break;
            case JpegMarker.RestartInterval: _restartInterval = segment.ReadUInt16(); break;
            case JpegMarker.Scan: AddScan(ScanHeader.Read(segment, Frame, _codes)); break;
            case (>= JpegMarker.App0 and <= JpegMarker.App15) or JpegMarker.Comment:
                Remarks.Add((marker, _source.Position - body.Length - 4, _source.Position));
                Metadata.Take(marker, body);
                break;
        }
    }

    private void DefineSteps(ByteSource segment)
    {
        while (segment.Remaining > 0)
        {
            int kind = segment.ReadByte();
            if ((kind & ~0x13) != 0)
                throw segment.Damaged("a quantisation table is not valid");
            ushort[] steps = _steps[kind & 3] = new ushort[JpegFrame.BlockLength];
            foreach (byte position in ZigZag.Positions)
                steps[position] = (ushort)segment.ReadNumber(1 + (kind >> 4));
        }
    }

    private void AddScan(ScanHeader header)
    {
        if (Scans.Count == MaxScans)
            throw _source.Unsupported($"over {MaxScans} scans");
        long start = _source.Position, end = NextMarker() is null ? _source.Length : _source.Position - 2;
        _source.Position = end;
        foreach (JpegComponent component in header.Parts.Select(part => part.Component))
        {
            if (component.Steps.Length == 0)
                Begin(component, header, _scanBytes ?? end - start);
            else if (header.First == 0 && !header.Refines)
                throw _source.Damaged("a component is coded twice");
            component.Finished |= header.Finishes;
        }
        Scans.Add(new JpegScan(header, _restartInterval, start, end));
    }

    private void Begin(JpegComponent component, ScanHeader header, long dataBytes)
    {
        if (header.First > 0 || header.Refines)
            throw _source.Damaged("a component's first scan is missing");

        // Every block takes at least a bit of its first scan.
        if ((long)component.Width * component.Height / JpegFrame.BlockLength > 8 * dataBytes)
            throw _source.CutShort();
        component.Steps = _steps[component.Table] ?? throw _source.Damaged("a quantisation table is missing");
    }
}
