using System.Drawing;

namespace OmegaK.Cli.Plots;

/// <summary>A pen plotter's alphabet, so that a PNG has text without a font file or a native library.</summary>
internal static class StrokeFont
{
    // A glyph is its letter, then its pen strokes between slashes. A stroke is a run of points, each two hexadecimal digits:
    // x, then y downwards. Capitals run from 0 to the baseline at 9, small letters from 3, and descenders reach c.
    private const string Glyphs = """
        A093069/1656 B09004051534404/4465685909 C61502011030618295968 D09004062674909 E50000959/0444 F500009/0444
        G615020110306182959686535 H0009/6069/0464 I0009 J404839190807 K0009/6006/2469 L000959 M0900376069 N09006960
        O20110306182949586663514020 P09005061645505 Q20110306182949586663514020/466a R09005061635404/3469
        S615010010314556668591908 T0060/3039 U0007182949586760 V003960 W0029426980 X0069/6009 Y003560/3539 Z00600969
        a13334449/46160708193948 b0009/0413334448391908 c4433130408193948 d4049/4433130408193948 e06464433130408193948
        f30201119/0333 g434b3c1c/4433130408193948 h0009/0413334449 i0309/0000 j131b0c/1010 k0009/4307/1649 l0009
        m0309/0413233439/3443536469 n0309/0413334449 o133344483919080413 p030c/0413334448391908 q434c/4433130408193948
        r0309/05142333 s443313040516364748391908 t11182939/0333 u0308193948/4349 v032943 w0319345963 x0349/4309 y0329/43291c0c
        z03430949 ω13050819293836/384959686553 0103041483919080110 1022029/0949 201103041430949 301103041433414/344548391908
        439300646 540000414344548391908 6413010010819394845341405 7004019 8103041433414030110/1405081939484534
        9081939484130100104153544 .0909 ,180b :0404/0909 ;1414/180b -0535 _0a5a +0545/2327 =0444/0747 *2024/0143/4103 /0a40
        \004a |000b (201104071a2b )001124271a0b [20000b2b ]00202b0b <430649 >034609 %1960/0020230300/5676795956 '0002 "0002/2022
        !0006/0909 ?01103041432526/2929 &6913112031320608193965 #2019/5049/0363/0666 ^032043 ~061525364655 ×0448/4408
        °0020220200 ²002022020424 µ030c/08193948/4349
        """;

    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜ–—−’";
    private const string Plain = "aaaaaaceeeeiiiinoooooouuuuyyAAAAAACEEEEIIIINOOOOOOUUUU---'";
    private const float Baseline = 9, Gap = 2.1f, Space = 3.6f, Unit = Caption.Size / 12.5f;

    private static readonly Dictionary<char, PointF[][]> Strokes = Glyphs
        .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
        .ToDictionary(glyph => glyph[0], glyph => Array.ConvertAll(glyph[1..].Split('/'), ParseStroke));

    /// <summary>The strokes of a caption, in its place. An accent is left off, and any other unknown letter is a '?'.</summary>
    public static IEnumerable<PointF[]> Trace(Caption caption)
    {
        var strokes = new List<PointF[]>();
        float pen = 0;
        foreach (char letter in caption.Text)
        {
            char known = Accented.IndexOf(letter) is >= 0 and var index ? Plain[index] : letter;
            PointF[][] glyph = char.IsWhiteSpace(known) ? [] : Strokes.GetValueOrDefault(known, Strokes['?']);
            strokes.AddRange(glyph.Select(stroke => Array.ConvertAll(stroke, point => point with { X = pen + point.X })));
            pen += glyph is [] ? Space : glyph.Max(stroke => stroke.Max(point => point.X)) + Gap;
        }

        float start = -(pen - Gap) * (int)caption.Anchor / 2;
        return strokes.Select(stroke => Array.ConvertAll(stroke, point =>
        {
            float along = (start + point.X) * Unit, down = (point.Y - Baseline) * Unit;
            return caption.At + (caption.Upright ? new SizeF(down, -along) : new SizeF(along, down));
        }));
    }

    private static PointF[] ParseStroke(string digits) =>
        Array.ConvertAll(Convert.FromHexString(digits), point => new PointF(point >> 4, point & 15));
}
