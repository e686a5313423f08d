using System.Text;
using OmegaK.Codec;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.ImageSharp.Pnm;

/// <summary>Writes binary PPM, PGM and PAM: a line of text, then the rows as they are.</summary>
internal static class PnmWriter
{
    private static readonly Capacity Ppm = new("PPM") { Grey = false, Deep = true };
    private static readonly Capacity Pgm = new("PGM") { Colour = false, Deep = true };
    private static readonly Capacity Pam = new("PAM") { Alpha = true, Deep = true };

    public static void Write(PictureReader source, Stream output, ImageFormat format, Action<Loss> warn)
    {
        source = (format switch { ImageFormat.Ppm => Ppm, ImageFormat.Pgm => Pgm, _ => Pam }).Fit(source, warn);
        PictureInfo info = source.Info;
        output.Write(Encoding.ASCII.GetBytes(format == ImageFormat.Pam
            ? $"P7\nWIDTH {info.Width}\nHEIGHT {info.Height}\nDEPTH {info.Channels}\nMAXVAL {info.MaxSample}\n"
                + $"TUPLTYPE {PnmHeader.TupleTypes[info.Channels - 1]}\nENDHDR\n"
            : $"P{(format == ImageFormat.Ppm ? 6 : 5)}\n{info.Width} {info.Height}\n{info.MaxSample}\n"));
        RawRows.Copy(source, output, bigEndian: true);
    }
}
