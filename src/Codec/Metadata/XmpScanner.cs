using System.Buffers;
using System.Text;

namespace OmegaK.Codec.Metadata;

/// <summary>A property of an XMP packet, be it written as an attribute or as an element.</summary>
/// <param name="Name">With its namespace's usual prefix, whichever the packet uses. A declaration is "prefix:xmlns".</param>
/// <param name="IsOwn">Whether it describes the picture itself, and is no field of a structure such as an ingredient.</param>
/// <param name="Item">The same number for the fields of one item of a list.</param>
internal readonly record struct XmpProperty(string Name, Range Whole, Range Value, bool IsOwn, int Item)
{
    public string Prefix => Name[..Name.IndexOf(':')];
}

/// <summary>
/// Finds where the properties of known namespaces lie, so that they can be edited and all else left byte for byte. Packets are
/// often not quite XML, so nothing is refused.
/// </summary>
internal sealed class XmpScanner
{
    /// <summary>Far beyond any real packet. They bound the memory for one that is not.</summary>
    private const int MaxDepth = 256, MaxProperties = 1 << 16;

    private static readonly SearchValues<byte> NameEnds = SearchValues.Create(" \t\r\n=/>"u8);

    private static readonly Dictionary<string, string> UsualPrefixes = new()
    {
        ["adobe:ns:meta/"] = "x",
        ["http://www.w3.org/1999/02/22-rdf-syntax-ns#"] = "rdf",
        ["http://ns.adobe.com/tiff/1.0/"] = "tiff",
        ["http://ns.adobe.com/exif/1.0/"] = "exif",
        ["http://ns.adobe.com/xap/1.0/"] = "xmp",
        ["http://ns.adobe.com/xap/1.0/g/img/"] = "xmpGImg",
        ["http://ns.adobe.com/xmp/note/"] = "xmpNote",
        ["http://ns.adobe.com/hdr-gain-map/1.0/"] = "hdrgm",
        ["http://ns.apple.com/HDRGainMap/1.0/"] = "HDRGainMap",
        ["http://ns.google.com/photos/1.0/camera/"] = "GCamera",
        ["http://ns.google.com/photos/1.0/container/"] = "Container",
        ["http://ns.google.com/photos/1.0/container/item/"] = "Item",
        ["http://ns.google.com/photos/dd/1.0/container/"] = "Container",
        ["http://ns.google.com/photos/dd/1.0/item/"] = "Item",
        ["http://ns.google.com/photos/dd/1.0/device/"] = "Device",
        ["http://ns.google.com/photos/1.0/depthmap/"] = "GDepth",
        ["http://ns.google.com/photos/1.0/image/"] = "GImage",
        ["http://ns.google.com/photos/1.0/panorama/"] = "GPano",
        ["http://www.metadataworkinggroup.com/schemas/regions/"] = "mwg-rs",
        ["http://ns.microsoft.com/photo/1.2/"] = "MP",
        ["http://ns.microsoft.com/photo/1.2/t/Region#"] = "MPReg",
        ["http://ns.adobe.com/xmp/sType/Area#"] = "stArea",
        ["http://ns.adobe.com/xap/1.0/sType/Dimensions#"] = "stDim",
    };

    private readonly Dictionary<string, string> _prefixes = UsualPrefixes.Values.Distinct().ToDictionary(prefix => prefix);
    private readonly Stack<Element> _open = [];
    private readonly List<XmpProperty> _found = [];
    private readonly ReadOnlyMemory<byte> _packet;
    private int _at, _items;

    private XmpScanner(ReadOnlyMemory<byte> packet) => _packet = packet;

    private static ReadOnlySpan<byte> Space => " \t\r\n"u8;

    private ReadOnlySpan<byte> Rest => _packet.Span[_at..];

    /// <summary>The properties in the order in which they start.</summary>
    public static List<XmpProperty> Scan(ReadOnlyMemory<byte> packet)
    {
        if (packet.IsEmpty)
            return [];
        var scanner = new XmpScanner(packet);
        while (scanner._open.Count < MaxDepth && scanner._found.Count < MaxProperties && scanner.SkipPast("<"u8))
            scanner.ReadMarkup(scanner._at - 1);
        scanner._found.Sort((a, b) => a.Whole.Start.Value.CompareTo(b.Whole.Start.Value));
        return scanner._found;
    }

    private void ReadMarkup(int start)
    {
        if (Rest.StartsWith("!--"u8))
            SkipPast("-->"u8);
        else if (Rest.StartsWith("![CDATA["u8))
            SkipPast("]]>"u8);
        else if (Rest is [(byte)'?' or (byte)'!', ..])
            SkipPast(">"u8);
        else if (Rest is not [(byte)'/', ..])
            ReadStartTag(start);
        else if (SkipPast(">"u8) && _open.TryPop(out Element? element))
            Add(element.Name, element.Start.._at, element.ContentStart..start, element.IsOwn, element.Item);
    }

    private void ReadStartTag(int start)
    {
        string written = ReadName();
        List<(string Name, Range Whole, Range Value)> attributes = [];
        while (attributes.Count < MaxProperties && ReadAttribute() is { } attribute)
            attributes.Add(attribute);
        bool isEmpty = Rest.TrimStart(Space) is [(byte)'/', ..];
        if (!SkipPast(">"u8))
            return;

        // The picture's own properties belong to the nodes right under rdf:RDF.
        string? name = Resolve(written);
        bool hasParent = _open.TryPeek(out Element? parent), isOwn = !hasParent || parent!.DescribesPicture;
        bool describesPicture = !hasParent || (parent!.Name == "rdf:RDF" && parent.IsOwn);
        int item = name == "rdf:li" ? ++_items : parent?.Item ?? 0;
        foreach ((string attributeName, Range whole, Range value) in attributes)
            Add(Resolve(attributeName), whole, value, describesPicture, item);
        if (isEmpty)
            Add(name, start.._at, _at.._at, isOwn, item);
        else
            _open.Push(new(name, start, _at, isOwn, describesPicture, item));
    }

    /// <summary>Reads an attribute with the space before it, and takes note of a namespace's declaration.</summary>
    private (string Name, Range Whole, Range Value)? ReadAttribute()
    {
        int start = _at;
        _at = _packet.Length - Rest.TrimStart(Space).Length;
        string name = ReadName();
        if (Rest.TrimStart(Space) is not [(byte)'=', .. var rest] || rest.TrimStart(Space) is not [var quote, .. var after])
            return null;
        int valueStart = _at = _packet.Length - after.Length;
        if (!SkipPast([quote]))
            return null;
        Range value = valueStart..(_at - 1);
        if (name.StartsWith("xmlns:", StringComparison.Ordinal))
        {
            string prefix = name["xmlns:".Length..];
            if (UsualPrefixes.TryGetValue(Encoding.Latin1.GetString(_packet.Span[value]), out string? usual))
                _prefixes[prefix] = usual;
            name = prefix + ":xmlns";
        }

        return (name, start.._at, value);
    }

    private string ReadName()
    {
        int length = Rest.IndexOfAny(NameEnds) is >= 0 and int end ? end : Rest.Length;
        string name = Encoding.Latin1.GetString(Rest[..length]);
        _at += length;
        return name;
    }

    private string? Resolve(string name) =>
        name.IndexOf(':') is > 0 and int colon && _prefixes.TryGetValue(name[..colon], out string? usual)
            ? usual + name[colon..]
            : null;

    private void Add(string? name, Range whole, Range value, bool isOwn, int item)
    {
        if (name is not null && !name.StartsWith("rdf:", StringComparison.Ordinal))
            _found.Add(new(name, whole, value, isOwn, item));
    }

    private bool SkipPast(ReadOnlySpan<byte> text)
    {
        int at = Rest.IndexOf(text);
        _at = at < 0 ? _packet.Length : _at + at + text.Length;
        return at >= 0;
    }

    private sealed record Element(string? Name, int Start, int ContentStart, bool IsOwn, bool DescribesPicture, int Item);
}
