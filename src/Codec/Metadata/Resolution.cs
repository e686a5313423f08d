using System.Buffers.Binary;

namespace OmegaK.Codec.Metadata;

/// <summary>Pixels per metre across and down or, unless <paramref name="IsMetric"/>, only their ratio: PNG's pHYs.</summary>
internal readonly record struct Resolution(uint X, uint Y, bool IsMetric)
{
    public const double Inch = 0.0254;
    public const double Centimetre = 0.01;

    private const int Length = 9;

    public static Resolution? Of(PictureMetadata metadata)
    {
        ReadOnlySpan<byte> bytes = metadata.Resolution.Span;
        return bytes.Length == Length
            ? new(BinaryPrimitives.ReadUInt32BigEndian(bytes), BinaryPrimitives.ReadUInt32BigEndian(bytes[4..]), bytes[8] == 1)
            : null;
    }

    /// <summary>Pixels per unit as metadata. A unit of null gives a ratio; square pixels of no size are left unsaid.</summary>
    public static ReadOnlyMemory<byte> Encode(double x, double y, double? metresInUnit)
    {
        (x, y) = (Math.Round(x / (metresInUnit ?? 1)), Math.Round(y / (metresInUnit ?? 1)));
        bool meaningful = x is >= 1 and <= int.MaxValue && y is >= 1 and <= int.MaxValue && (metresInUnit is not null || x != y);
        return meaningful ? new Resolution((uint)x, (uint)y, metresInUnit is not null).ToBytes() : default;
    }

    /// <summary>Pixels per inch, or the bare ratio. Whole numbers come back whole, though a metre does not hold them.</summary>
    public (double X, double Y) PerInch() => IsMetric ? (ToInches(X), ToInches(Y)) : (X, Y);

    public byte[] ToBytes()
    {
        byte[] bytes = new byte[Length];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, X);
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4), Y);
        bytes[8] = IsMetric ? (byte)1 : (byte)0;
        return bytes;
    }

    private static double ToInches(uint perMetre)
    {
        double exact = perMetre * Inch;
        return Math.Abs(exact - Math.Round(exact)) < Inch ? Math.Round(exact) : exact;
    }
}
