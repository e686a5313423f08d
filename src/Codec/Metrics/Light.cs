using System.Buffers.Binary;
using System.Numerics;

namespace OmegaK.Codec.Metrics;

/// <summary>
/// What light a picture's samples stand for: a curve for each channel, then a mix into sRGB's primaries. It follows an ICC
/// profile of that form, or else PNG's gamma and chromaticities. Any other picture is taken for sRGB.
/// </summary>
internal sealed class Light
{
    private const float PngUnit = 100_000;

    // The white of ICC's XYZ space, and the cone responses of the Bradford adaptation to it. Vectors are rows throughout.
    private static readonly Vector3 D50 = new(0.9642f, 1, 0.8249f);
    private static readonly Matrix4x4 Cones =
        Rows(new(0.8951f, -0.7502f, 0.0389f), new(0.2664f, 1.7135f, -0.0685f), new(-0.1614f, 0.0367f, 1.0296f));

    private static readonly Matrix4x4 XyzToSrgb =
        Inverse(ToXyz(white: new(0.3127f, 0.329f), new(0.64f, 0.33f), new(0.3f, 0.6f), new(0.15f, 0.06f)));

    private readonly float[][] _tables;
    private readonly Matrix4x4? _mix;

    private Light(Func<double, double>[] curves, Matrix4x4? toXyz = null)
    {
        _tables = Array.ConvertAll(curves, Tabulate);
        _mix = toXyz * XyzToSrgb is { } mix && MathF.Abs(mix.GetDeterminant()) is > 0.01f and < 100 ? mix : null;
    }

    public static Light Of(PictureInfo info)
    {
        PictureMetadata metadata = info.Metadata;
        if (MatrixProfile.Read(metadata.IccProfile, isGrey: info.ColourChannels == 1) is { } profile)
            return new(profile.Curves, profile.Primaries is [var red, var green, var blue] ? Rows(red, green, blue) : null);
        if (metadata is not { SrgbIntent.IsEmpty: true, IccProfile.IsEmpty: true, Cicp.IsEmpty: true })
            return new([Srgb]);

        Vector2 Point(int index) =>
            new(Number(metadata.Chromaticities, 2 * index), Number(metadata.Chromaticities, 2 * index + 1));
        float gamma = metadata.Gamma.Length == 4 ? Number(metadata.Gamma, 0) : 0;
        return new(
            [gamma > 0 ? sample => Math.Pow(sample, 1 / gamma) : Srgb],
            metadata.Chromaticities.Length == 32 ? ToXyz(Point(0), Point(1), Point(2), Point(3)) : null);
    }

    /// <summary>The light of each 16-bit sample of a channel, from 0 to 1.</summary>
    public float[] Curve(int channel) => _tables[channel % _tables.Length];

    /// <summary>Turns the light of the picture's primaries into that of sRGB's, which is negative outside their gamut.</summary>
    public void Mix(Span<Vector<float>> red, Span<Vector<float>> green, Span<Vector<float>> blue)
    {
        if (_mix is not { } m)
            return;
        for (int i = 0; i < red.Length; i++)
        {
            Vector<float> r = red[i], g = green[i], b = blue[i];
            red[i] = r * m.M11 + g * m.M21 + b * m.M31;
            green[i] = r * m.M12 + g * m.M22 + b * m.M32;
            blue[i] = r * m.M13 + g * m.M23 + b * m.M33;
        }
    }

    private static double Srgb(double sample) => sample <= 0.04045 ? sample / 12.92 : Math.Pow((sample + 0.055) / 1.055, 2.4);

    private static float[] Tabulate(Func<double, double> curve)
    {
        float[] table = new float[SampleRows.Full + 1];
        for (int sample = 0; sample < table.Length; sample++)
            table[sample] = (float)Math.Min(double.MaxNumber(curve(sample / (double)SampleRows.Full), 0), 1);
        return table;
    }

    private static float Number(ReadOnlyMemory<byte> chunk, int index) =>
        BinaryPrimitives.ReadUInt32BigEndian(chunk.Span[(4 * index)..]) / PngUnit;

    private static Matrix4x4 ToXyz(Vector2 white, Vector2 red, Vector2 green, Vector2 blue)
    {
        static Vector3 Xyz(Vector2 point) => new(point, 1 - point.X - point.Y);
        Matrix4x4 primaries = Rows(Xyz(red), Xyz(green), Xyz(blue));
        Vector3 own = Xyz(white) / white.Y, gains = Vector3.Transform(D50, Cones) / Vector3.Transform(own, Cones);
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
