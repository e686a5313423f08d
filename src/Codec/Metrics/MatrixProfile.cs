using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace OmegaK.Codec.Metrics;

/// <summary>The kind of ICC profile that cameras, phones and screens have: tone curves, and primaries in XYZ.</summary>
/// <param name="Curves">One for grey, or three.</param>
/// <param name="Primaries">None for grey, or three.</param>
internal sealed record MatrixProfile(Func<double, double>[] Curves, Vector3[] Primaries)
{
    private const int TagTable = 132, TagEntry = 12, TagBody = 12;

    /// <summary>Null for a profile that is absent, damaged or of another kind.</summary>
    public static MatrixProfile? Read(ReadOnlyMemory<byte> profile) =>
        Read(profile, isGrey: false) ?? Read(profile, isGrey: true);

    /// <summary>What a profile of any kind says in its cicp tag, which is how it states PQ and HLG.</summary>
    public static CodePoints? CodePointsOf(ReadOnlyMemory<byte> profile) =>
        Tag(profile, "cicp").Span is var tag && tag.StartsWith("cicp"u8) ? CodePoints.Read(tag[8..TagBody]) : null;

    private static MatrixProfile? Read(ReadOnlyMemory<byte> profile, bool isGrey)
    {
        string[] channels = isGrey ? ["k"] : ["r", "g", "b"];
        Func<double, double>[] curves = [.. channels.Select(c => Curve(Tag(profile, c + "TRC"))).OfType<Func<double, double>>()];
        Vector3[] primaries = [.. channels.Select(c => Primary(Tag(profile, c + "XYZ").Span)).OfType<Vector3>()];
        return curves.Length == channels.Length && primaries.Length == (isGrey ? 0 : 3) ? new(curves, primaries) : null;
    }

    private static ReadOnlyMemory<byte> Tag(ReadOnlyMemory<byte> profile, string name)
    {
        ReadOnlySpan<byte> bytes = profile.Span;
        long count = bytes.Length < TagTable ? 0 : Unsigned(bytes, TagTable - 4);
        for (int at = TagTable; count-- > 0 && at + TagEntry <= bytes.Length; at += TagEntry)
        {
            long start = Unsigned(bytes, at + 4), length = Unsigned(bytes, at + 8);
            if (Ascii.Equals(bytes.Slice(at, 4), name) && length >= TagBody && start + length <= bytes.Length)
                return profile.Slice((int)start, (int)length);
        }

        return default;
    }

    private static Vector3? Primary(ReadOnlySpan<byte> tag) =>
        tag.StartsWith("XYZ "u8) && tag.Length >= 20 ? new(Fraction(tag, 8), Fraction(tag, 12), Fraction(tag, 16)) : null;

    private static Func<double, double>? Curve(ReadOnlyMemory<byte> tag) =>
        tag.Span.StartsWith("curv"u8) ? Sampled(tag) : tag.Span.StartsWith("para"u8) ? Parametric(tag.Span) : null;

    private static Func<double, double>? Sampled(ReadOnlyMemory<byte> tag)
    {
        long count = Unsigned(tag.Span, 8);
        double Entry(long index) => BinaryPrimitives.ReadUInt16BigEndian(tag.Span[(TagBody + 2 * (int)index)..]);
        double Between(double place) =>
            double.Lerp(Entry((long)place), Entry(Math.Min((long)place + 1, count - 1)), place - Math.Floor(place));
        return count switch
        {
            _ when TagBody + 2 * count > tag.Length => null,
            0 => x => x,
            1 => x => Math.Pow(x, Entry(0) / 256),
            _ => x => Between(x * (count - 1)) / ushort.MaxValue,
        };
    }

    /// <summary>ICC's five function types, with its letters.</summary>
    private static Func<double, double>? Parametric(ReadOnlySpan<byte> tag)
    {
        float[] given = new float[Math.Min((tag.Length - TagBody) / 4, 7)];
        for (int i = 0; i < given.Length; i++)
            given[i] = Fraction(tag, TagBody + 4 * i);
        return (BinaryPrimitives.ReadUInt16BigEndian(tag[8..]), given) switch
        {
            (0, [var g, ..]) => x => Math.Pow(x, g),
            (1, [var g, var a, var b, ..]) => x => Math.Pow(Math.Max(a * x + b, 0), g),
            (2, [var g, var a, var b, var c, ..]) => x => Math.Pow(Math.Max(a * x + b, 0), g) + c,
            (3, [var g, var a, var b, var c, var d, ..]) => x => x >= d ? Math.Pow(a * x + b, g) : c * x,
            (4, [var g, var a, var b, var c, var d, var e, var f]) => x => x >= d ? Math.Pow(a * x + b, g) + e : c * x + f,
            _ => null,
        };
    }

    private static long Unsigned(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]);

    private static float Fraction(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32BigEndian(bytes[at..]) / 65536f;
}
