namespace OmegaK.Codec.Metadata;

/// <summary>Metadata from JPEG's application segments, and back.</summary>
internal sealed class JpegMetadata
{
    /// <summary>A segment's length has 16 bits, and counts itself.</summary>
    private const int MaxBody = ushort.MaxValue - 2;

    private readonly SortedDictionary<int, byte[]> _profileParts = [];
    private int _profilePartCount;
    private bool _hasExtendedXmp;
    private PictureMetadata _found = new();

    public bool IsJfif { get; private set; }

    /// <summary>From Adobe's segment: 0 if the components are stored as they are, and not as luma and chroma.</summary>
    public int? AdobeTransform { get; private set; }

    private static ReadOnlySpan<byte> JfifPrefix => "JFIF\0"u8;

    private static ReadOnlySpan<byte> XmpPrefix => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> ProfilePrefix => "ICC_PROFILE\0"u8;

    /// <summary>The segments that follow the start marker.</summary>
    public static List<(JpegMarker Marker, byte[] Body)> ToSegments(PictureMetadata metadata, Action<string> warn)
    {
        List<(JpegMarker, byte[])> segments = [(JpegMarker.App0, Jfif(Resolution.Of(metadata) ?? new(1, 1, IsMetric: false)))];
        AddWhole("EXIF", Exif.Prefix, metadata.Exif.Span);
        AddWhole("XMP", XmpPrefix, metadata.Xmp.Span);

        byte[][] parts = [.. metadata.IccProfile.ToArray().Chunk(MaxBody - ProfilePrefix.Length - 2)];
        if (parts.Length > byte.MaxValue)
            warn("JPEG cannot hold an ICC profile this large; colours may look different");
        for (int i = 0; i < parts.Length && parts.Length <= byte.MaxValue; i++)
            segments.Add((JpegMarker.App2, [.. ProfilePrefix, (byte)(i + 1), (byte)parts.Length, .. parts[i]]));
        return segments;

        void AddWhole(string name, ReadOnlySpan<byte> prefix, ReadOnlySpan<byte> content)
        {
            if (prefix.Length + content.Length > MaxBody)
                warn($"JPEG cannot hold {name} of over 64 kB; it was dropped");
            else if (!content.IsEmpty)
                segments.Add((JpegMarker.App1, [.. prefix, .. content]));
        }
    }

    public void Take(JpegMarker marker, byte[] body)
    {
        switch (marker)
        {
            case JpegMarker.App0 when body.AsSpan().StartsWith(JfifPrefix) && body.Length >= 12:
                double? unit = body[7] switch { 1 => Resolution.Inch, 2 => Resolution.Centimetre, _ => null };
                _found = _found with { Resolution = Resolution.Encode(body[8] << 8 | body[9], body[10] << 8 | body[11], unit) };
                IsJfif = true;
                break;
            case JpegMarker.App1 when body.AsSpan().StartsWith(Exif.Prefix) && _found.Exif.IsEmpty:
                _found = _found with { Exif = Exif.WithoutPrefix(body) };
                break;
            case JpegMarker.App1 when body.AsSpan().StartsWith(XmpPrefix) && _found.Xmp.IsEmpty:
                _found = _found with { Xmp = body.AsMemory(XmpPrefix.Length) };
                break;
            case JpegMarker.App1 when body.AsSpan().StartsWith("http://ns.adobe.com/xmp/extension/"u8):
                _hasExtendedXmp = true;
                break;
            case JpegMarker.App2 when body.AsSpan().StartsWith(ProfilePrefix) && body.Length >= ProfilePrefix.Length + 2:
                _profileParts.TryAdd(body[ProfilePrefix.Length], body[(ProfilePrefix.Length + 2)..]);
                _profilePartCount = body[ProfilePrefix.Length + 1];
                break;
            case JpegMarker.App14 when body.AsSpan().StartsWith("Adobe"u8) && body.Length >= 12:
                AdobeTransform = body[11];
                break;
        }
    }

    public PictureMetadata Finish(Action<string>? warn)
    {
        if (_hasExtendedXmp)
            warn?.Invoke("the extension of the XMP packet was dropped");
        if (_profileParts.Count < _profilePartCount)
        {
            warn?.Invoke("a part of the ICC profile is missing, so the rest was dropped");
            _profileParts.Clear();
        }
        return _found with
        {
            IccProfile = _profileParts.Values.SelectMany(part => part).ToArray(),
            Resolution = _found.Resolution.IsEmpty ? Exif.FindResolution(_found.Exif) : _found.Resolution,
        };
    }

    private static byte[] Jfif(Resolution resolution)
    {
        (double across, double down) = resolution.PerInch();
        (int x, int y) = (Density(across), Density(down));
        byte unit = resolution.IsMetric ? (byte)1 : (byte)0;
        return [.. JfifPrefix, 1, 2, unit, (byte)(x >> 8), (byte)x, (byte)(y >> 8), (byte)y, 0, 0];

        static int Density(double value) => (int)Math.Clamp(Math.Round(value), 1, ushort.MaxValue);
    }
}
