using System.Buffers.Binary;
using System.Numerics;

namespace OmegaK.Codec.Metrics;

/// <summary>
/// What a picture says about its samples: a curve for each channel, and primaries. As in PNG, code points come first, then an ICC
/// profile, then gamma and chromaticities. A picture that says nothing that can be read is taken for sRGB.
/// </summary>
internal sealed class Colorimetry
{
    private const float PngUnit = 100_000;

    // The white of ICC's XYZ space, and the cone responses of the Bradford adaptation to it. Vectors are rows throughout.
    private static readonly Vector3 D50 = new(0.9642f, 1, 0.8249f);
    private static readonly Matrix4x4 Cones =
        Rows(new(0.8951f, -0.7502f, 0.0389f), new(0.2664f, 1.7135f, -0.0685f), new(-0.1614f, 0.0367f, 1.0296f));

    private static readonly Matrix4x4 XyzToSrgb =
        Inverse(ToXyz([new(0.3127f, 0.329f), new(0.64f, 0.33f), new(0.3f, 0.6f), new(0.15f, 0.06f)]));

    private readonly Func<double, double>[] _curves;
    private readonly CodePoints _points;

    private Colorimetry(Func<double, double>[] curves, Matrix4x4? toXyz = null, CodePoints points = default)
    {
        (_curves, _points) = (curves, points);
        ToSrgb = toXyz * XyzToSrgb is { } mix && MathF.Abs(mix.GetDeterminant()) is > 0.01f and < 100 ? mix : null;
    }

    /// <summary>1 where the channels share a curve, else 3.</summary>
    public int CurveCount => _curves.Length;

    /// <summary>Turns the light of the picture's primaries into that of sRGB's. Null where they are the same.</summary>
    public Matrix4x4? ToSrgb { get; }

    /// <summary>Whether light goes beyond white.</summary>
    public bool IsHdr => _points.IsHdr;

    /// <summary>The power to which a display raises the luminance that the curves give.</summary>
    public double SystemGamma => _points.IsHlg ? CodePoints.HlgSystemGamma : 1;

    public static Colorimetry Of(PictureInfo info)
    {
        PictureMetadata metadata = info.Metadata;
        if ((CodePoints.Read(metadata.Cicp.Span) ?? MatrixProfile.CodePointsOf(metadata.IccProfile)) is { } points)
            return new([points.Curve(info.BitDepth)], points.Chromaticities is { } given ? ToXyz(given) : null, points);
        if (MatrixProfile.Read(metadata.IccProfile) is { } profile)
            return new(profile.Curves, profile.Primaries is [var red, var green, var blue] ? Rows(red, green, blue) : null);
        if (metadata is not { SrgbIntent.IsEmpty: true, IccProfile.IsEmpty: true })
            return new([SrgbCurve.ToLight]);

        Vector2 Point(int index) =>
            new(Number(metadata.Chromaticities, 2 * index), Number(metadata.Chromaticities, 2 * index + 1));
        float gamma = metadata.Gamma.Length == 4 ? Number(metadata.Gamma, 0) : 0;
        return new(
            [gamma > 0 ? sample => Math.Pow(sample, 1 / gamma) : SrgbCurve.ToLight],
            metadata.Chromaticities.Length == 32 ? ToXyz([Point(0), Point(1), Point(2), Point(3)]) : null);
    }

    /// <summary>The light of a channel's sample from 0 to 1, where white is 1. It is finite whatever a profile says.</summary>
    public double LightOf(int channel, double sample)
    {
        double light = double.MaxNumber(_curves[channel % _curves.Length](sample), 0);
        return IsHdr ? light : Math.Min(light, 1);
    }

    /// <summary>The light that a display gives for a grey, going by green's curve.</summary>
    public double LightOfGrey(double sample) => Math.Pow(LightOf(1, sample), SystemGamma);

    private static float Number(ReadOnlyMemory<byte> chunk, int index) =>
        BinaryPrimitives.ReadUInt32BigEndian(chunk.Span[(4 * index)..]) / PngUnit;

    /// <param name="points">White, red, green and blue.</param>
    private static Matrix4x4 ToXyz(Vector2[] points)
    {
        Vector3 Xyz(int index) => new(points[index], 1 - points[index].X - points[index].Y);
        Matrix4x4 primaries = Rows(Xyz(1), Xyz(2), Xyz(3));
        Vector3 own = Xyz(0) / points[0].Y, gains = Vector3.Transform(D50, Cones) / Vector3.Transform(own, Cones);
        return Matrix4x4.CreateScale(Vector3.Transform(own, Inverse(primaries))) * primaries
            * Cones * Matrix4x4.CreateScale(gains) * Inverse(Cones);
    }

    private static Matrix4x4 Rows(Vector3 first, Vector3 second, Vector3 third) =>
        Matrix4x4.Create(new Vector4(first, 0), new Vector4(second, 0), new Vector4(third, 0), Vector4.UnitW);

    /// <summary>Not a number for a singular matrix, which the constructor then leaves out.</summary>
    private static Matrix4x4 Inverse(Matrix4x4 matrix)
    {
        _ = Matrix4x4.Invert(matrix, out Matrix4x4 inverse);
        return inverse;
    }
}
