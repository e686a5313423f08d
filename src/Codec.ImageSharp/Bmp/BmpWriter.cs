using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.Reading;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.ImageSharp.Bmp;

/// <summary>Writes BMP from the top down, so that rows stream. Alpha or a profile takes the header of version 5.</summary>
internal static class BmpWriter
{
    private static readonly Capacity Holds = new("BMP") { Grey = false, Alpha = true, Profile = true, Resolution = true };

    public static void Write(PictureReader source, Stream output, Action<Loss> warn)
    {
        source = Holds.Fit(source, warn);
        PictureInfo info = source.Info;
        if (Resolution.Of(info.Metadata) is { IsMetric: false } ratio && ratio.X != ratio.Y)
            warn(new("BMP cannot hold a pixel's shape without its size; dropped", "resolution"));
        byte[] row = new byte[BmpHeader.Stride(info.Width, 8 * info.Channels)];
        using (var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true))
            WriteHeaders(writer, info, (long)row.Length * info.Height);
        for (int y = 0; y < info.Height; y++)
        {
            source.ReadRows(row.AsSpan(0, info.RowBytes));
            for (int at = 0; at < info.RowBytes; at += info.Channels)
                (row[at], row[at + 2]) = (row[at + 2], row[at]);
            output.Write(row);
        }
        output.Write(info.Metadata.IccProfile.Span);
    }

    private static void WriteHeaders(BinaryWriter writer, PictureInfo info, long dataBytes)
    {
        const int Planes = 1, PerceptualIntent = 4, CalibrationFields = 12;
        int profileBytes = info.Metadata.IccProfile.Length;
        int size = info.HasAlpha || profileBytes > 0 ? BmpHeader.Version5Bytes : BmpHeader.InfoBytes;
        long dataStart = BmpHeader.FileHeaderBytes + size, fileBytes = dataStart + dataBytes + profileBytes;
        if (fileBytes > uint.MaxValue)
            throw new OmkException("BMP holds at most 4 GB; write PNG");
        Resolution resolution = Resolution.Of(info.Metadata) is { IsMetric: true } metric ? metric : default;

        writer.Write("BM"u8);
        WriteFields(fileBytes, 0, dataStart);
        WriteFields(size, info.Width, -info.Height, Planes | 8 * info.Channels << 16);
        WriteFields((int)(info.HasAlpha ? BmpCompression.BitFields : BmpCompression.None), dataBytes);
        WriteFields(resolution.X, resolution.Y, 0, 0);
        if (size == BmpHeader.InfoBytes)
            return;
        WriteFields([.. BitFields.DefaultMasks(info.Channels), info.HasAlpha ? 0xFF000000 : 0]);
        WriteFields([profileBytes > 0 ? BmpHeader.EmbeddedProfile : BmpHeader.Srgb, .. new long[CalibrationFields]]);
        WriteFields(PerceptualIntent, profileBytes > 0 ? size + dataBytes : 0, profileBytes, 0);

        void WriteFields(params ReadOnlySpan<long> fields)
        {
            foreach (long field in fields)
                writer.Write((uint)field);
        }
    }
}
