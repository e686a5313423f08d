using System.Numerics;

namespace OmegaK.Codec.Metrics;

/// <summary>The four bytes in which PNG's cICP chunk and ICC's cicp tag name a colour space of ITU-T H.273.</summary>
internal readonly record struct CodePoints(int Primaries, int Transfer, bool IsFullRange)
{
    /// <summary>HLG's display raises the scene's luminance to this power, at its nominal peak of 1000 cd/m².</summary>
    public const double HlgSystemGamma = 1.2;

    private const int Pq = 16, Hlg = 18;

    // Where ITU-R BT.2408 puts the white of paper in HDR: in cd/m² for PQ, and as a signal for HLG.
    private const double PqWhite = 203, HlgWhite = 0.75;

    private static readonly Vector2 D65 = new(0.3127f, 0.329f), IlluminantC = new(0.31f, 0.316f);

    public bool IsHdr => Transfer is Pq or Hlg;

    public bool IsHlg => Transfer == Hlg;

    /// <summary>White, red, green and blue; null for sRGB's, and for a code that names none.</summary>
    public Vector2[]? Chromaticities => Primaries switch
    {
        4 => [IlluminantC, new(0.67f, 0.33f), new(0.21f, 0.71f), new(0.14f, 0.08f)],
        5 => [D65, new(0.64f, 0.33f), new(0.29f, 0.6f), new(0.15f, 0.06f)],
        6 or 7 => [D65, new(0.63f, 0.34f), new(0.31f, 0.595f), new(0.155f, 0.07f)],
        8 => [IlluminantC, new(0.681f, 0.319f), new(0.243f, 0.692f), new(0.145f, 0.049f)],
        9 => [D65, new(0.708f, 0.292f), new(0.17f, 0.797f), new(0.131f, 0.046f)],
        10 => [new(1 / 3f, 1 / 3f), new(1, 0), new(0, 1), new(0, 0)],
        11 => [new(0.314f, 0.351f), new(0.68f, 0.32f), new(0.265f, 0.69f), new(0.15f, 0.06f)],
        12 => [D65, new(0.68f, 0.32f), new(0.265f, 0.69f), new(0.15f, 0.06f)],
        22 => [D65, new(0.63f, 0.34f), new(0.295f, 0.605f), new(0.155f, 0.077f)],
        _ => null,
    };

    /// <summary>The light of a signal from 0 to 1, where white is 1. Null for a code that names no curve.</summary>
    private Func<double, double>? SignalCurve => Transfer switch
    {
        1 or 6 or 11 or 12 or 14 or 15 => v => v < 0.081 ? v / 4.5 : Math.Pow((v + 0.099) / 1.099, 1 / 0.45),
        4 => v => Math.Pow(v, 2.2),
        5 => v => Math.Pow(v, 2.8),
        7 => v => v < 0.0913 ? v / 4 : Math.Pow((v + 0.1115) / 1.1115, 1 / 0.45),
        8 => v => v,
        9 => v => Math.Pow(10, 2 * (v - 1)),
        10 => v => Math.Pow(10, 2.5 * (v - 1)),
        13 => SrgbCurve.ToLight,
        Pq => v => PqLuminance(v) / PqWhite,
        17 => v => Math.Pow(v, 2.6),
        Hlg => v => HlgScene(v) / HlgScene(HlgWhite),
        _ => null,
    };

    /// <summary>Null unless the bytes describe RGB by a curve that is known.</summary>
    public static CodePoints? Read(ReadOnlySpan<byte> bytes) =>
        bytes is [var primaries, var transfer, 0, var range]
        && new CodePoints(primaries, transfer, range != 0) is { SignalCurve: not null } points
            ? points
            : null;

    /// <summary>The light of a sample from 0 to 1. A narrow range runs from 16 to 235, shifted up at 16 bits.</summary>
    public Func<double, double> Curve(int bitDepth)
    {
        Func<double, double> curve = SignalCurve!;
        double levels = bitDepth == 8 ? byte.MaxValue : ushort.MaxValue / 256.0;
        return IsFullRange ? curve : sample => curve(Math.Clamp((sample * levels - 16) / 219, 0, 1));
    }

    /// <summary>SMPTE ST 2084, in cd/m².</summary>
    private static double PqLuminance(double signal)
    {
        const double M1 = 2610 / 16384.0, M2 = 2523 / 32.0, C1 = 107 / 128.0, C2 = 2413 / 128.0, C3 = 299 / 16.0;
        double root = Math.Pow(signal, 1 / M2);
        return 10_000 * Math.Pow(Math.Max(root - C1, 0) / (C2 - C3 * root), 1 / M1);
    }

    /// <summary>The inverse of BT.2100's curve for the camera.</summary>
    private static double HlgScene(double signal)
    {
        const double A = 0.17883277, B = 1 - 4 * A, C = 0.55991073;
        return signal <= 0.5 ? signal * signal / 3 : (Math.Exp((signal - C) / A) + B) / 12;
    }
}
