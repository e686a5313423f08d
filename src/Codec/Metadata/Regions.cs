using System.Globalization;

namespace OmegaK.Codec.Metadata;

/// <summary>The faces and other regions that XMP marks. Their places are shares of the picture as it is stored.</summary>
internal static class Regions
{
    /// <summary>Turns them as the picture is turned. What is not a share stays as it is.</summary>
    public static PictureMetadata Turn(PictureMetadata metadata, Orientation orientation) => Xmp.Edit(metadata, packet =>
        Areas(packet, orientation).Concat(Rectangles(packet, orientation)).OrderBy(edit => edit.Old.Start.Value));

    /// <summary>The Metadata Working Group's: a centre and a size for each, and the size of the whole picture.</summary>
    private static IEnumerable<(Range Old, string New)> Areas(ReadOnlyMemory<byte> packet, Orientation orientation)
    {
        Range list = XmpScanner.Scan(packet).Find(property => property is { Name: "mwg-rs:Regions", IsOwn: true }).Whole;
        bool IsField(XmpProperty property) => property.Prefix is "stArea" or "stDim"
            && property.Whole.Start.Value >= list.Start.Value && property.Whole.End.Value <= list.End.Value;
        var numbers = Xmp.Read(packet, IsField).Where(field => Number(field.Value) is not null);
        foreach (var item in numbers.GroupBy(field => (field.Property.Item, field.Property.Prefix)))
        {
            var fields = item.GroupBy(field => field.Property.Name.Split(':')[1]).ToDictionary(all => all.Key, Enumerable.First);
            if (fields.TryGetValue("x", out var x) && fields.TryGetValue("y", out var y)
                && Share(x.Value) is { } across && Share(y.Value) is { } down)
            {
                (across, down) = orientation.ToUpright(across, down);
                yield return (x.Property.Value, Text(across));
                yield return (y.Property.Value, Text(down));
            }

            if (orientation.Transposes && fields.TryGetValue("w", out var width) && fields.TryGetValue("h", out var height))
            {
                yield return (width.Property.Value, height.Value);
                yield return (height.Property.Value, width.Value);
            }
        }
    }

    /// <summary>Microsoft's: the left, top, width and height of each.</summary>
    private static IEnumerable<(Range Old, string New)> Rectangles(ReadOnlyMemory<byte> packet, Orientation orientation)
    {
        foreach ((XmpProperty property, string value) in Xmp.Read(packet, property => property.Name == "MPReg:Rectangle"))
        {
            if (Array.ConvertAll(value.Split(','), Share) is not [{ } left, { } top, { } width, { } height])
                continue;
            var (one, other) = (orientation.ToUpright(left, top), orientation.ToUpright(left + width, top + height));
            decimal[] turned =
                [Math.Min(one.X, other.X), Math.Min(one.Y, other.Y), Math.Abs(one.X - other.X), Math.Abs(one.Y - other.Y)];
            yield return (property.Value, string.Join(", ", turned.Select(Text)));
        }
    }

    // A decimal keeps the digits that were written.
    private static decimal? Number(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    // A face at an edge may lie a little outside the picture.
    private static decimal? Share(string text) => Number(text) is >= -1 and <= 2 and var share ? share : null;

    private static string Text(decimal share) => share.ToString(CultureInfo.InvariantCulture);
}
