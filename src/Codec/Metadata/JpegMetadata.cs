using System.Buffers.Binary;
using System.Text;
using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Metadata;

/// <summary>Metadata from JPEG's segments. <see cref="JpegHeader"/> is its inverse.</summary>
internal sealed class JpegMetadata
{
    /// <summary>A part of XMP's extension starts with a digest, the whole's length and its own offset.</summary>
    public const int ExtensionFields = Extra.DigestLength + 8;

    private readonly SortedDictionary<int, byte[]> _profileParts = [];
    private readonly List<byte[]> _extensionParts = [];
    private readonly List<byte> _photoshop = [];
    private readonly List<Loss> _losses = [];
    private readonly ExtraCollector _extras;
    private readonly MemoryBudget _memory;
    private int _profilePartCount;
    private PictureMetadata _found = new();

    public JpegMetadata(MemoryBudget memory) => (_extras, _memory) = (new(Lose, memory), memory);

    public static ReadOnlySpan<byte> JfifPrefix => "JFIF\0"u8;

    public static ReadOnlySpan<byte> XmpPrefix => "http://ns.adobe.com/xap/1.0/\0"u8;

    public static ReadOnlySpan<byte> ExtensionPrefix => "http://ns.adobe.com/xmp/extension/\0"u8;

    public static ReadOnlySpan<byte> ProfilePrefix => "ICC_PROFILE\0"u8;

    public static ReadOnlySpan<byte> PhotoshopPrefix => "Photoshop 3.0\0"u8;

    public bool IsJfif { get; private set; }

    /// <summary>From Adobe's segment: 0 if the components are stored as they are, and not as luma and chroma.</summary>
    public int? AdobeTransform { get; private set; }

    public void Take(JpegMarker marker, byte[] body)
    {
        ReadOnlySpan<byte> bytes = body;
        switch (marker)
        {
            case JpegMarker.App0 when bytes.StartsWith(JfifPrefix):
                TakeJfif(body);
                break;
            case JpegMarker.App1 when bytes.StartsWith(Exif.Prefix) && _found.Exif.IsEmpty && !Exif.WithoutPrefix(body).IsEmpty:
                _found = _found with { Exif = Exif.WithoutPrefix(body) };
                break;
            case JpegMarker.App1 when bytes.StartsWith(XmpPrefix) && _found.Xmp.IsEmpty:
                _found = _found with { Xmp = body.AsMemory(XmpPrefix.Length) };
                break;
            case JpegMarker.App1 when bytes.StartsWith(XmpPrefix):
                _extras.Add(new(ExtraKind.XmpPacket, "", body.AsMemory(XmpPrefix.Length)));
                break;
            case JpegMarker.App1 when bytes.StartsWith(ExtensionPrefix)
                && body.Length >= ExtensionPrefix.Length + ExtensionFields:
                _memory.Take(body.Length, "the metadata");
                _extensionParts.Add(body[ExtensionPrefix.Length..]);
                break;
            case JpegMarker.App2 when bytes.StartsWith(ProfilePrefix) && body.Length >= ProfilePrefix.Length + 2:
                TakeProfilePart(body[ProfilePrefix.Length], body[ProfilePrefix.Length + 1], body[(ProfilePrefix.Length + 2)..]);
                break;
            case JpegMarker.App11 when bytes.StartsWith("JP"u8):
                Lose(new("APP11 (content credentials or JPEG XT) is bound to the JPEG's bytes, and was dropped", "APP11"));
                break;
            case JpegMarker.App13 when bytes.StartsWith(PhotoshopPrefix):
                _memory.Take(2 * body.Length, "the metadata");
                _photoshop.AddRange(bytes[PhotoshopPrefix.Length..]);
                break;
            case JpegMarker.App14 when bytes.StartsWith("Adobe"u8):
                AdobeTransform = body.Length >= 12 ? body[11] : AdobeTransform;
                break;
            case JpegMarker.Comment:
                _extras.AddComment(body);
                break;

            // Cameras fill segments with zeros to align what follows.
            case >= JpegMarker.App0 and <= JpegMarker.App15 when bytes.ContainsAnyExcept((byte)0):
                _extras.Add(new(ExtraKind.JpegSegment, $"APP{marker - JpegMarker.App0}", body));
                break;
        }
    }

    public PictureMetadata Finish(Action<Loss>? warn)
    {
        static string DigestOf(byte[] part) => Encoding.Latin1.GetString(part, 0, Extra.DigestLength);
        foreach (IGrouping<string, byte[]> parts in _extensionParts.GroupBy(DigestOf))
            JoinExtension(parts.Key, parts);
        _extensionParts.Clear();
        if (_profileParts.Count < _profilePartCount)
        {
            Lose(new("a part of the ICC profile is missing, so the rest was dropped", "icc"));
            _profileParts.Clear();
        }

        if (_photoshop.Count > Limits.MaxMetadataBytes / 2)
        {
            Lose(new("IPTC and Photoshop's resources are too large, and were dropped", "iptc", "photoshop"));
            _photoshop.Clear();
        }

        _losses.ForEach(loss => warn?.Invoke(loss));
        return _found with
        {
            IccProfile = _profileParts.Values.SelectMany(part => part).ToArray(),
            Resolution = _found.Resolution.IsEmpty ? Exif.FindResolution(_found.Exif) : _found.Resolution,
            Photoshop = _photoshop.ToArray(),
            Extras = _extras.Extras,
        };
    }

    private void Lose(Loss loss)
    {
        if (!_losses.Exists(known => known.Message == loss.Message))
            _losses.Add(loss);
    }

    private void TakeJfif(byte[] body)
    {
        if (body.Length < 12)
            return;
        double? unit = body[7] switch { 1 => Resolution.Inch, 2 => Resolution.Centimetre, _ => null };
        _found = _found with { Resolution = Resolution.Encode(body[8] << 8 | body[9], body[10] << 8 | body[11], unit) };
        IsJfif = true;

        // JFIF's extension holds a thumbnail in the same form, after the code for three bytes a pixel.
        if (body.Length > 14 && body[12] * body[13] > 0)
            _extras.Add(new(ExtraKind.JpegSegment, "APP0", (byte[])[.. "JFXX\0"u8, 0x13, .. body.AsSpan(12)]));
    }

    private void TakeProfilePart(int number, int count, byte[] part)
    {
        _profilePartCount = count;
        if (!_profileParts.TryAdd(number, part) && !part.AsSpan().SequenceEqual(_profileParts[number]))
            Lose(new("a second ICC profile was dropped", "icc"));
    }

    private void JoinExtension(string digest, IEnumerable<byte[]> parts)
    {
        static long Field(byte[] part, int index) =>
            BinaryPrimitives.ReadUInt32BigEndian(part.AsSpan(Extra.DigestLength + 4 * index));
        var extension = new Extra(ExtraKind.XmpExtension, digest, default);
        long length = Field(parts.First(), 0);
        if (!_extras.Admits(extension, length))
            return;
        using var whole = new MemoryStream();
        foreach (byte[] part in parts.OrderBy(part => Field(part, 1)).Where(part => Field(part, 1) == whole.Length))
            whole.Write(part.AsSpan(ExtensionFields));
        if (whole.Length == length)
            _extras.Add(extension with { Body = whole.ToArray() });
        else
            _extras.Drop(extension, "lacks a part");
    }
}
