using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Tiff;

/// <summary>Turns a TIFF image's samples into grey or RGB with straight alpha.</summary>
internal sealed class TiffPixels
{
    public const int StraightAlpha = 2;

    private const int PremultipliedAlpha = 1;

    private readonly TiffLayout _layout;
    private readonly int? _alphaSample;
    private readonly bool _premultiplied;

    /// <summary>Each stored value on the picture's scale; for a palette, all the reds, then the greens, then the blues.</summary>
    private readonly int[] _levels;

    public TiffPixels(TiffDirectory directory, TiffLayout layout, ByteSource source, ReadOptions options)
    {
        _layout = layout;
        int colours = StoredColours(directory, source);
        int extras = layout.SamplesPerPixel - colours;
        if (extras < 0)
            throw source.Damaged("it has too few samples for its colour space");
        long meaning = extras > 0 ? directory.Number(TiffTag.ExtraSamples, StraightAlpha) : 0;
        _alphaSample = meaning is StraightAlpha or PremultipliedAlpha ? colours : null;
        _premultiplied = meaning == PremultipliedAlpha;
        if (extras > (_alphaSample is null ? 0 : 1))
            options.Warn?.Invoke(new("channels that are neither colour nor alpha were dropped", "channels"));

        PictureMetadata metadata = TiffMetadata.Read(directory, options.Warn);
        if (layout.Photometric == TiffPhotometric.Cmyk)
            IccProfiles.CheckPlainCmyk(metadata);
        (_levels, int depth) = layout.Photometric == TiffPhotometric.Palette ? ReadPalette(directory) : EvenLevels();
        int channels = (layout.Photometric <= TiffPhotometric.BlackIsZero ? 1 : 3) + (_alphaSample is null ? 0 : 1);
        Info = new PictureInfo(layout.Width, layout.Height, channels, depth) { Metadata = metadata };
    }

    public PictureInfo Info { get; }

    public void Expand(ReadOnlySpan<ushort> samples, Span<byte> row)
    {
        (int white, int depth, int colours) = (Info.MaxSample, Info.BitDepth, Info.ColourChannels);
        for (int at = 0; !samples.IsEmpty; samples = samples[_layout.SamplesPerPixel..])
        {
            int alpha = _alphaSample is int index ? Samples.Rescale(samples[index], (1 << _layout.Bits) - 1, white) : white;
            for (int c = 0; c < colours; c++)
            {
                int value = _layout.Photometric switch
                {
                    TiffPhotometric.Palette => Level((c << _layout.Bits) + samples[0], alpha),
                    TiffPhotometric.WhiteIsZero => white - Level(samples[0], alpha),
                    TiffPhotometric.Cmyk =>
                        Samples.Rescale(white - Level(samples[c], alpha), white, white - Level(samples[3], alpha)),
                    _ => Level(samples[c], alpha),
                };
                Samples.Set(row, at++, depth, value);
            }
            if (_alphaSample is not null)
                Samples.Set(row, at++, depth, alpha);
        }
    }

    private int Level(int stored, int alpha) =>
        _premultiplied ? Samples.Unpremultiply(_levels[stored], alpha, Info.MaxSample) : _levels[stored];

    private int StoredColours(TiffDirectory directory, ByteSource source) => _layout.Photometric switch
    {
        TiffPhotometric.WhiteIsZero or TiffPhotometric.BlackIsZero or TiffPhotometric.Palette => 1,
        TiffPhotometric.Rgb or TiffPhotometric.YCbCr => 3,
        TiffPhotometric.Cmyk => directory.Number(TiffTag.InkSet, 1) == 1 ? 4 : throw source.Unsupported("inks other than CMYK"),
        _ => throw source.Unsupported("Lab, or another colour space than grey, RGB and CMYK,"),
    };

    private (int[] Levels, int Depth) EvenLevels()
    {
        (int count, int depth) = (1 << _layout.Bits, _layout.Bits > 8 ? 16 : 8);
        return ([.. Enumerable.Range(0, count).Select(value => Samples.Rescale(value, count - 1, (1 << depth) - 1))], depth);
    }

    /// <summary>
    /// A palette has 16 bits, but nearly always holds 8: repeated, in the high byte, or wrongly in the low one.
    /// </summary>
    private (int[] Levels, int Depth) ReadPalette(TiffDirectory directory)
    {
        int[] levels =
            [.. Enumerable.Range(0, 3 << _layout.Bits).Select(i => (int)(ushort)directory.NumberAt(TiffTag.ColourMap, i))];
        if (levels.All(level => level % 257 == 0) || levels.All(level => level % 256 == 0))
            return ([.. levels.Select(level => level >> 8)], 8);
        return (levels, levels.All(level => level <= byte.MaxValue) ? 8 : 16);
    }
}
