using System.Text;
using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.ImageSharp.Pnm;

/// <summary>Writes binary PPM, PGM and PAM: a line of text, then the rows as they are.</summary>
internal static class PnmWriter
{
    /// <summary>Large enough that system calls do not count, and small enough to stay in the cache.</summary>
    private const int BatchBytes = 1 << 18;

    private static readonly Capacity Ppm = new("PPM") { Grey = false, Deep = true };
    private static readonly Capacity Pgm = new("PGM") { Colour = false, Deep = true };
    private static readonly Capacity Pam = new("PAM") { Alpha = true, Deep = true };

    public static void Write(PictureReader source, Stream output, ImageFormat format, Action<string> warn)
    {
        source = (format switch { ImageFormat.Ppm => Ppm, ImageFormat.Pgm => Pgm, _ => Pam }).Fit(source, warn);
        PictureInfo info = source.Info;
        output.Write(Encoding.ASCII.GetBytes(format == ImageFormat.Pam
            ? $"P7\nWIDTH {info.Width}\nHEIGHT {info.Height}\nDEPTH {info.Channels}\nMAXVAL {info.MaxSample}\n"
                + $"TUPLTYPE {PnmHeader.TupleTypes[info.Channels - 1]}\nENDHDR\n"
            : $"P{(format == ImageFormat.Ppm ? 6 : 5)}\n{info.Width} {info.Height}\n{info.MaxSample}\n"));

        int batch = Math.Clamp(BatchBytes / info.RowBytes, 1, info.Height);
        byte[] buffer = new byte[batch * info.RowBytes];
        for (int y = 0; y < info.Height; y += batch)
        {
            Span<byte> rows = buffer.AsSpan(0, Math.Min(batch, info.Height - y) * info.RowBytes);
            source.ReadRows(rows);
            if (info.BitDepth == 16)
                Samples.Reorder(rows, bigEndian: true);
            output.Write(rows);
        }
    }
}
