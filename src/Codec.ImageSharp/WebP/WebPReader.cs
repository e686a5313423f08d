using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.WebP;

/// <summary>Reads WebP's container: the metadata, and the first image in its place on the canvas.</summary>
internal sealed class WebPReader(PictureInfo info, WebPFrame frame, int left, int top) : RowReader(info)
{
    private readonly byte[] _rgba = new byte[4 * frame.Width];

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        source.Skip(4);
        long length = source.ReadUInt32();
        source.Require(length);
        source.Position = Riff.FileHeaderBytes;

        var contents = new Contents(source, options);
        contents.Read(Riff.ChunkHeaderBytes + length, inFrame: false);
        WebPFrame frame = contents.Frame ?? throw source.Damaged("it has no image");
        options.CheckSize(frame.Width, frame.Height);
        (int width, int height) = contents.Canvas ?? (frame.Width, frame.Height);
        (int left, int top) = contents.Corner ?? default;
        bool fills = frame.Width == width && frame.Height == height;
        if (left + frame.Width > width || top + frame.Height > height || (contents.Corner is null && !fills))
            throw source.Damaged("its image does not fit its canvas");
        PictureMetadata metadata = contents.Metadata with { Extras = contents.Others.Extras };
        var info = new PictureInfo(width, height, frame.HasAlpha || !fills ? 4 : 3)
        {
            Metadata = Trailer.From(source, Riff.ChunkHeaderBytes + length, metadata),
        };
        return new WebPReader(info, frame, left, top);
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        row.Clear();
        if (y < top || y >= top + frame.Height)
            return;
        Span<byte> rgba = _rgba;
        frame.ReadRow(y - top, rgba);
        if (Info.HasAlpha)
            rgba.CopyTo(row[(4 * left)..]);
        for (int x = 0; !Info.HasAlpha && x < Info.Width; x++)
            (row[3 * x], row[3 * x + 1], row[3 * x + 2]) = (rgba[4 * x], rgba[4 * x + 1], rgba[4 * x + 2]);
    }

    private sealed class Contents(ByteSource source, ReadOptions options)
    {
        private byte[] _alpha = [];

        public WebPFrame? Frame { get; private set; }

        public (int Width, int Height)? Canvas { get; private set; }

        /// <summary>Where an animation's first frame lies.</summary>
        public (int Left, int Top)? Corner { get; private set; }

        public PictureMetadata Metadata { get; private set; } = new();

        public ExtraCollector Others { get; } = new(options.Warn, source.Memory);

        public void Read(long end, bool inFrame)
        {
            foreach ((string name, long length) in Riff.Chunks(source, end))
            {
                switch (name)
                {
                    case "VP8X":
                        source.Skip(4);
                        Canvas = options.CheckSize(source.ReadNumber(3) + 1, source.ReadNumber(3) + 1);
                        break;
                    case "ICCP" when !Metadata.IccProfile.IsEmpty:
                    case "EXIF" when !Metadata.Exif.IsEmpty:
                    case "XMP " when !Metadata.Xmp.IsEmpty:
                        Others.Drop(new(ExtraKind.WebPChunk, name, default), "repeats");
                        break;
                    case "ICCP": Metadata = Metadata with { IccProfile = source.ReadMetadata(length) }; break;
                    case "EXIF":
                        Metadata = Metadata with { Exif = Exif.WithoutPrefix(source.ReadMetadata(length), options.Warn) };
                        break;
                    case "XMP ": Metadata = Metadata with { Xmp = source.ReadMetadata(length) }; break;
                    case "ALPH": _alpha = source.ReadBytes(length); break;
                    case WebPFrame.Lossy or WebPFrame.Lossless:
                        Frame ??= new(source, name, source.ReadBytes(length), _alpha);
                        break;
                    case "ANMF" when !inFrame: ReadFrame(source.Position + length); break;
                    case not ("ANIM" or "ANMF") when length > 0:
                        var extra = new Extra(ExtraKind.WebPChunk, name, default);
                        if (!extra.IsValid || Others.Admits(extra, length))
                            Others.Add(extra with { Body = extra.IsValid ? source.ReadBytes(length) : default });
                        break;
                }
            }
        }

        private void ReadFrame(long end)
        {
            // After its corner come its size, duration and flags, none of which matter to a first frame.
            const int OtherFields = 10;
            options.CheckSingleImage(Corner is not null, "an animated WebP");
            if (Corner is not null)
                return;
            Corner = (2 * (int)source.ReadNumber(3), 2 * (int)source.ReadNumber(3));
            source.Skip(OtherFields);
            Read(end, inFrame: true);
        }
    }
}
